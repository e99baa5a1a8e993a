import { recoveryPlot, sigmaDropPlot } from "../plots/recovery.js";
import { selectionAlong, selectionPlot } from "../plots/selection.js";
import {
  agreementTable,
  choiceTable,
  modelNames,
  recoveryTable,
  selectionTable,
  troubleTable,
} from "../study-tables.js";
import type { Summary } from "../summary.js";
import { plotBlock, tableBlock } from "./blocks.js";
import { html, type Markup } from "./html.js";

const MOST_VARIABLES = 6;
const MOST_MODELS = 4;
/** Conditions that a plot with a row for each can hold. */
const MOST_ROWS = 30;

export function studySections(summary: Summary): Markup {
  const { study, criteria, conditions, troubles } = summary;
  const shown = { ...summary, conditions: conditions.slice(0, MOST_ROWS) };
  const cut = conditions.length > MOST_ROWS ? ` The first ${MOST_ROWS} conditions are shown.` : "";
  const names = modelNames(summary);
  const swept = [...study.variables.keys()].filter((v) =>
    conditions.some(({ condition }) => condition.values[v] !== conditions[0].condition.values[v]),
  );
  const recovered = names.filter((name) =>
    conditions.some(({ recovery }) => recovery.some((r) => r.model === name && r.datasets > 0)),
  );
  const measured = study.conditions.some(({ source }) => source.kind === "measured");

  return html`<section id="selection"><h2>Model selection</h2>
${plotBlock("selection", "Selection frequency", `The share of datasets on which each criterion selects each model.${cut}`, selectionPlot(shown, names))}
${names.length > 1 && swept.slice(0, MOST_VARIABLES).map((v) => plotBlock("selection-along", `Selection along ${study.variables[v]}`, "With 95% Wilson intervals. Variables that have no panel of their own are pooled.", selectionAlong(summary, names, v)))}
${tableBlock(selectionTable(summary))}
${criteria.length > 1 && tableBlock(agreementTable(summary))}
${measured && names.length > 1 && tableBlock(choiceTable(summary))}
${shown.conditions.some(({ sigmaDrops }) => sigmaDrops.length > 0) && plotBlock("sigma-drop", "The difference in estimated σ between models", `A model that lacks a state explains its increments as noise, so σ falls when the state is added. Median, middle half and middle 90% of datasets.${cut}`, sigmaDropPlot(shown, names))}
</section>
${
  recovered.length > 0 &&
  html`<section id="recovery"><h2>Recovery of the truth</h2>
${recovered.slice(0, MOST_MODELS).map((name) => plotBlock("recovery", `Estimates against the truth, under ${name}`, "The best fit's median, middle half and middle 90% over datasets. The dashed line is the truth.", recoveryPlot(summary, name)))}
${tableBlock(recoveryTable(summary))}</section>`
}
${troubles.size > 0 && html`<section id="warnings"><h2>Warnings</h2>${tableBlock(troubleTable(summary))}</section>`}`;
}
