import { atMost } from "../format.js";
import { html, type Markup } from "../html.js";
import { sigmaDropPlot } from "../plots/recovery.js";
import { selectionAlong, selectionPlot } from "../plots/selection.js";
import { comparesModels, lacksTransport, type Summary } from "../summary.js";
import {
  agreementTable,
  bestFitTable,
  choiceTable,
  modelNames,
  problemTable,
  selectionTable,
} from "../tables/study-tables.js";
import { plotBlock, tableBlock } from "./blocks.js";
import { recoverySection } from "./recovery-section.js";

const MOST_VARIABLES = 6;
/** Conditions that a plot with a row for each can hold. */
const MOST_ROWS = 30;

export function studySections(summary: Summary): Markup {
  const { problems, study } = summary;
  const measured = study.conditions.some(({ source }) => source.kind === "measured");
  const first = comparesModels(summary)
    ? selectionSection(summary, modelNames(summary))
    : measured &&
      summary.examples.length > 0 &&
      html`<section id="estimates"><h2>Estimates</h2>${tableBlock(bestFitTable(summary))}</section>`;
  return html`${!lacksTransport(summary) && first}${recoverySection(summary)}
${problems.size > 0 && html`<section id="warnings"><h2>Warnings</h2>${tableBlock(problemTable(summary))}</section>`}`;
}

function selectionSection(summary: Summary, names: readonly string[]): Markup {
  const { study, axes, criteria, conditions } = summary;
  const shown = { ...summary, conditions: atMost(conditions, MOST_ROWS) };
  const cut = conditions.length > MOST_ROWS ? ` ${MOST_ROWS} conditions are shown, evenly spaced.` : "";
  const swept = axes.filter((v) => study.conditions.some(({ values }) => values[v] !== study.conditions[0].values[v]));

  const frequency = plotBlock(
    "selection",
    "Selection frequency",
    `The share of datasets on which each criterion selects each model.${cut}`,
    selectionPlot(shown, names),
  );
  const along = swept
    .slice(0, MOST_VARIABLES)
    .map((v) =>
      plotBlock(
        "selection-along",
        `Selection along ${study.variables[v]}`,
        "The bars are 95% Wilson intervals. Variables that have no panel of their own are pooled.",
        selectionAlong(summary, names, v),
      ),
    );
  const sigmaDrops =
    shown.conditions.some((one) => one.sigmaDrops.length > 0) &&
    plotBlock(
      "sigma-drop",
      "The difference in estimated σ between models",
      "A model that lacks a state explains its increments as noise, so σ falls when the state is added. " +
        `Each small dot is a dataset, for up to 25 that span the rest, and the ring is the median of all.${cut}`,
      sigmaDropPlot(shown, names),
    );
  const tables = [
    selectionTable(summary),
    ...(criteria.length > 1 ? [agreementTable(summary)] : []),
    ...(study.conditions.some(({ source }) => source.kind === "measured") ? [choiceTable(summary)] : []),
  ];
  return html`<section id="selection"><h2>Model selection</h2>${[frequency, along, tables.map(tableBlock), sigmaDrops]}</section>`;
}
