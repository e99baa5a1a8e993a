import { html, type Markup } from "../html.js";
import { recoveryPlot, sigmaDropPlot } from "../plots/recovery.js";
import { selectionAlong, selectionPlot } from "../plots/selection.js";
import { atMost } from "../plots/sheet.js";
import type { Summary } from "../summary.js";
import {
  agreementTable,
  choiceTable,
  modelNames,
  problemTable,
  recoveryTable,
  selectionTable,
} from "../tables/study-tables.js";
import { plotBlock, tableBlock } from "./blocks.js";

const MOST_VARIABLES = 6;
const MOST_MODELS = 4;
/** Conditions that a plot with a row for each can hold. */
const MOST_ROWS = 30;

export function studySections(summary: Summary): Markup {
  const names = modelNames(summary);
  const { problems } = summary;
  return html`${names.length > 1 && selectionSection(summary, names)}${recoverySection(summary, names)}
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
        "With 95% Wilson intervals. Variables that have no panel of their own are pooled.",
        selectionAlong(summary, names, v),
      ),
    );
  const sigmaDrops =
    shown.conditions.some((one) => one.sigmaDrops.length > 0) &&
    plotBlock(
      "sigma-drop",
      "The difference in estimated σ between models",
      "A model that lacks a state explains its increments as noise, so σ falls when the state is added. " +
        `Median, middle half and middle 90% of datasets.${cut}`,
      sigmaDropPlot(shown, names),
    );
  const tables = [
    selectionTable(summary),
    ...(criteria.length > 1 ? [agreementTable(summary)] : []),
    ...(study.conditions.some(({ source }) => source.kind === "measured") ? [choiceTable(summary)] : []),
  ];
  return html`<section id="selection"><h2>Model selection</h2>${[frequency, along, tables.map(tableBlock), sigmaDrops]}</section>`;
}

function recoverySection(summary: Summary, names: readonly string[]): Markup {
  const isRecovered = (name: string): boolean =>
    summary.conditions.some(({ recovery }) => recovery.some(({ model, datasets }) => model === name && datasets > 0));
  const plots = names
    .filter(isRecovered)
    .slice(0, MOST_MODELS)
    .map((name) =>
      plotBlock(
        "recovery",
        `Estimates against the truth, under ${name}`,
        "The best fit's median, middle half and middle 90% over datasets. The dashed line is the truth. " +
          "A large sweep is thinned.",
        recoveryPlot(summary, name),
      ),
    );
  if (plots.length === 0) return html``;
  return html`<section id="recovery"><h2>Recovery of the truth</h2>${[plots, tableBlock(recoveryTable(summary))]}</section>`;
}
