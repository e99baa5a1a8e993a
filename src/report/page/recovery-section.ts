import { grouped } from "../../common/words.js";
import { modelToRecover, recoveryOf } from "../derived/trust.js";
import { html, type Markup } from "../html.js";
import { recoveryPlot } from "../plots/recovery.js";
import type { Summary } from "../summary.js";
import { recoveryTable } from "../tables/recovery-tables.js";
import { modelNames } from "../tables/study-tables.js";
import { plotBlock, tableBlock } from "./blocks.js";
import { trustMaps } from "./maps.js";

const MOST_MODELS = 4;

export function recoverySection(summary: Summary): Markup {
  const { conditions } = summary;
  const telling = new Set(conditions.map((one) => modelToRecover(one).name));
  const names = [...new Set([...telling, ...modelNames(summary)])]
    .filter((name) => conditions.some((one) => recoveryOf(one, name).length > 0))
    .slice(0, MOST_MODELS);
  if (names.length === 0) return html``;
  const blocks = [
    trustMaps(summary),
    names.map((name) => estimates(summary, name)),
    tableBlock(recoveryTable(summary)),
  ];
  return html`<section id="recovery"><h2>Recovery of the truth</h2>${blocks}</section>`;
}

function estimates(summary: Summary, model: string): Markup {
  const recoveries = summary.conditions.flatMap((one) => recoveryOf(one, model));
  const { picture, drawn } = recoveryPlot(summary, model);
  const fitted = summary.conditions.filter((one) => recoveryOf(one, model).length > 0).length;
  const note = [
    recoveries.some(({ datasets }) => datasets > 1)
      ? "Each small dot is one dataset's best fit, for up to 25 that span the rest, and the ring is the median of all."
      : "The ring is the one dataset's best fit.",
    recoveries.some(({ interval }) => interval) && "The bar is its 95% interval.",
    recoveries.some((one) => one.drawn) && "Where the truth is drawn for each dataset, a panel shows the error.",
    drawn < fitted && `It has room for ${drawn} of the ${grouped(fitted)} conditions. recovery.csv has them all.`,
  ];
  const title = `Estimates against the truth, under ${model}`;
  return plotBlock("recovery", title, note, picture);
}
