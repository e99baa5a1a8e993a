import { modelToRecover, recoveryOf } from "../derived/trust.js";
import { type Content, html, type Markup } from "../html.js";
import { recoveryPlot } from "../plots/recovery.js";
import { BIAS, COVERAGE, trustMap } from "../plots/trust-map.js";
import type { Summary } from "../summary.js";
import { recoveryTable } from "../tables/recovery-tables.js";
import { modelNames } from "../tables/study-tables.js";
import { plotBlock, tableBlock } from "./blocks.js";

const MOST_MODELS = 4;

export function recoverySection(summary: Summary): Markup {
  const { conditions } = summary;
  const telling = new Set(conditions.map((one) => modelToRecover(one).name));
  const names = [...new Set([...telling, ...modelNames(summary)])]
    .filter((name) => conditions.some((one) => recoveryOf(one, name).length > 0))
    .slice(0, MOST_MODELS);
  if (names.length === 0) return html``;
  const blocks = [
    names.filter((name) => telling.has(name)).map((name) => maps(summary, name)),
    names.map((name) => estimates(summary, name)),
    tableBlock(recoveryTable(summary)),
  ];
  return html`<section id="recovery"><h2>Recovery of the truth</h2>${blocks}</section>`;
}

function maps(summary: Summary, model: string): Content {
  const [bias, coverage] = [BIAS, COVERAGE].map((measure) => trustMap(summary, model, measure));
  const biasNote =
    "Each cell gives the parameter whose median estimate is furthest from the truth, and by what share of the truth " +
    "it is too large (+) or too small (−). For a probability or a share it gives the plain difference, in points.";
  const coverageNote =
    "Each cell gives the parameter whose 95% intervals hold the truth least often, and how often they do. " +
    "Intervals that are too wide also pass.";
  return [
    bias && plotBlock("bias-map", `Where estimates can be trusted, under ${model}`, biasNote, bias),
    coverage && plotBlock("coverage-map", `Where intervals can be trusted, under ${model}`, coverageNote, coverage),
  ];
}

function estimates(summary: Summary, model: string): Markup {
  const recoveries = summary.conditions.flatMap((one) => recoveryOf(one, model));
  const note = [
    recoveries.some(({ datasets }) => datasets > 1)
      ? "Each small dot is one dataset's best fit, for up to 25 that span the rest, and the ring is the median of all."
      : "The ring is the one dataset's best fit.",
    recoveries.some(({ interval }) => interval) && "The bar is its 95% interval.",
    summary.conditions.length > 4 && "It has room for 8 values of the first variable, and 4 settings of the others.",
  ];
  const title = `Estimates against the truth, under ${model}`;
  return plotBlock("recovery", title, note, recoveryPlot(summary, model));
}
