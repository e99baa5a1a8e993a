import { grouped } from "../../common/words.js";
import type { Check } from "../../inference/checks/residuals.js";
import type { Criterion } from "../../inference/criteria.js";
import type { CheckedFit, Detail } from "../detail.js";
import { type Content, html, type Markup } from "../html.js";
import { densityPlot, residualPlot } from "../plots/checks.js";
import { networkPlot } from "../plots/network.js";
import { marginalPlot, pairPlot, tracePlot } from "../plots/posterior.js";
import { trackPlot } from "../plots/tracks.js";
import { comparisonTable, estimateTable, stateTable } from "../tables/fit-tables.js";
import { plotBlock, tableBlock } from "./blocks.js";

/** @param full whether every model gets every plot, and not the preferred one alone */
export function datasetSection(detail: Detail, criteria: readonly Criterion[], full: boolean): Markup {
  const { outcome, title, data, models } = detail;
  const [best, ...others] = models;
  if (!best) return html``;
  const inSpecOrder = outcome.run.condition.fitting.models.flatMap((one) =>
    models.filter(({ model }) => model === one),
  );
  const blocks = [
    outcome.record.fits.length > 1 && tableBlock(comparisonTable(outcome, criteria)),
    estimates(best),
    plotBlock(
      "density",
      "The increments, and the fitted densities",
      "A model that fits follows the bars.",
      densityPlot(data, inSpecOrder),
    ),
    residuals(detail, best),
    tracks(detail, best),
    posterior(best),
    others.map((other) => {
      const inside = [estimates(other), residuals(detail, other), full && [tracks(detail, other), posterior(other)]];
      return html`<details><summary>The fit of ${other.model.name}</summary>${inside}</details>`;
    }),
  ];
  return html`<section class="dataset"><h2>${title}</h2>${blocks}</section>`;
}

function estimates(checked: CheckedFit): Content {
  const note = "An arrow gives the chance that a state is followed by another. Switches that never happen have none.";
  return [
    tableBlock(stateTable(checked)),
    checked.k > 0 && tableBlock(estimateTable(checked)),
    plotBlock("network", `The network of ${checked.model.name}`, note, networkPlot(checked)),
  ];
}

function residuals({ data }: Detail, { model, checks }: CheckedFit): Content {
  if (!checks) return undefined;
  const verdict = ({ passed, p }: Check): string => `${passed ? "passes" : "fails"} (p = ${p})`;
  const which = `${checks.increments < data.increments.length ? "the first " : ""}${grouped(checks.increments)}`;
  const note =
    `One-step-ahead residuals of ${which} increments. Grey holds 95% of tracks simulated from the fit. ` +
    "Successive increments share a position's noise, so lag 1 is expected below 0. " +
    `The distribution ${verdict(checks.shape)}, and the autocorrelation ${verdict(checks.memory)}.`;
  return plotBlock("residuals", `Residual checks of ${model.name}`, note, residualPlot(checks));
}

function tracks({ outcome, data }: Detail, checked: CheckedFit): Content {
  const { svg, frames } = trackPlot(data, checked, outcome.run.condition.fitting);
  const cut = frames < data.increments.length ? ` The first ${grouped(frames)} increments are shown.` : "";
  const note = `Each frame is coloured by its most probable state, given the whole track.${cut}`;
  return plotBlock("tracks", `The most probable state under ${checked.model.name}`, note, svg);
}

function posterior({ fit: { estimates, thinned } }: CheckedFit): Content {
  if (!thinned) return undefined;
  const pairNote = "A slanted cloud means that the data fix the two only together. Each axis spans the draws.";
  const traceNote = "Thinned draws, a colour a chain. Chains that have converged overlap and do not drift.";
  return [
    plotBlock("posterior", "Posterior densities", "The dashed line is the best fit.", marginalPlot(estimates, thinned)),
    thinned.length > 1 && plotBlock("pairs", "Pairs of parameters", pairNote, pairPlot(estimates, thinned)),
    plotBlock("traces", "Traces", traceNote, tracePlot(estimates, thinned)),
  ];
}
