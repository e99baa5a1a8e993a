import type { Criterion } from "../../inference/criteria.js";
import type { Check } from "../../inference/residuals.js";
import { grouped } from "../../limits.js";
import type { Detail, Examined } from "../detail.js";
import { comparisonTable, estimateTable, stateTable } from "../fit-tables.js";
import { densityPlot, residualPlot } from "../plots/checks.js";
import { networkPlot } from "../plots/network.js";
import { marginalPlot, pairPlot, tracePlot } from "../plots/posterior.js";
import { trackPlot } from "../plots/tracks.js";
import { plotBlock, tableBlock } from "./blocks.js";
import { html, type Markup } from "./html.js";

/** @param full whether every model gets every plot, and not the preferred one alone */
export function datasetSection(detail: Detail, criteria: readonly Criterion[], full: boolean): Markup {
  const { outcome, title, data, models } = detail;
  const [best, ...others] = models;
  if (!best) return html``;
  const inSpecOrder = outcome.run.condition.fitting.models.flatMap((one) =>
    models.filter(({ model }) => model === one),
  );
  return html`<section class="dataset"><h2>${title}</h2>
${outcome.record.fits.length > 1 && tableBlock(comparisonTable(outcome, criteria))}
${tables(best)}
${plotBlock("density", "The increments, and the fitted densities", "A model that fits follows the bars.", densityPlot(data, inSpecOrder))}
${plots(detail, best, true)}
${others.map((model) => html`<details><summary>The fit of ${model.model.name}</summary>${tables(model)}${plots(detail, model, full)}</details>`)}
</section>`;
}

function tables(examined: Examined): Markup {
  return html`${tableBlock(stateTable(examined))}${examined.k > 0 && tableBlock(estimateTable(examined))}
${plotBlock("network", `The network of ${examined.model.name}`, "An arrow gives the chance that a state is followed by another. Switches that never happen have none.", networkPlot(examined))}`;
}

function plots({ outcome, data }: Detail, examined: Examined, full: boolean): Markup {
  const { model, fit, checks } = examined;
  const verdict = ({ passed, p }: Check): string => `${passed ? "passes" : "fails"} (p = ${p})`;
  const residuals =
    checks &&
    plotBlock(
      "residuals",
      `Residual checks of ${model.name}`,
      `One-step-ahead residuals of ${checks.increments < data.increments.length ? "the first " : ""}${grouped(checks.increments)} increments. ` +
        "Grey holds 95% of tracks simulated from the fit. Successive increments share a position's noise, so lag 1 is expected below 0. " +
        `The distribution ${verdict(checks.shape)}, and the autocorrelation ${verdict(checks.memory)}.`,
      residualPlot(checks),
    );
  if (!full) return html`${residuals}`;

  const tracks = trackPlot(data, examined, outcome.run.condition.fitting.switches);
  const cut =
    tracks.frames < data.increments.length ? ` The first ${grouped(tracks.frames)} increments are shown.` : "";
  const { thinned } = fit;
  return html`${residuals}
${plotBlock("tracks", `The most probable state under ${model.name}`, `Each frame is coloured by its most probable state, given the whole track.${cut}`, tracks.svg)}
${
  thinned && [
    plotBlock(
      "posterior",
      "Posterior densities",
      "The dashed line is the best fit.",
      marginalPlot(fit.estimates, thinned),
    ),
    thinned.length > 1 &&
      plotBlock(
        "pairs",
        "Pairs of parameters",
        "A slanted cloud means that the data fix the two only together. Each axis spans the draws.",
        pairPlot(fit.estimates, thinned),
      ),
    plotBlock(
      "traces",
      "Traces",
      "Thinned draws, a colour a chain. Chains that have converged overlap and do not drift.",
      tracePlot(fit.estimates, thinned),
    ),
  ]
}`;
}
