import { FOLLOWS_POSITIONS } from "../../../kernels/backend.js";
import { counted, grouped } from "../../common/words.js";
import { deniesTransport } from "../../findings/assumptions.js";
import type { Check } from "../../inference/checks/residuals.js";
import type { Criterion } from "../../inference/criteria.js";
import { unsuitedIn } from "../conclusion.js";
import type { CheckedFit, Detail } from "../detail.js";
import { type Content, html, type Markup } from "../html.js";
import { densityPlot, histogramRange, residualPlot, sizesOf } from "../plots/checks.js";
import { networkPlot } from "../plots/network.js";
import { marginalPlot, pairPlot, tracePlot } from "../plots/posterior.js";
import { trackPlot } from "../plots/tracks.js";
import { comparisonTable, estimateTable, outlierTable, stateTable } from "../tables/fit-tables.js";
import { plotBlock, tableBlock } from "./blocks.js";

/** @param full whether every model gets every plot, and not the preferred one alone */
export function datasetSection(detail: Detail, criteria: readonly Criterion[], full: boolean): Markup {
  const { outcome, title, models } = detail;
  const [best, ...others] = models;
  if (!best) return html``;
  const blocks = [
    deniesTransport(detail.broken) &&
      html`<p class="notice">No directed transport was found in these tracks. The fit below is shown for checking, and not for quoting.</p>`,
    outcome.record.fits.length > 1 && tableBlock(comparisonTable(outcome, criteria, unsuitedIn(detail).length === 0)),
    estimates(best),
    density(detail),
    residuals(detail, best),
    tracks(detail, best),
    best.outliers.length > 0 && tableBlock(outlierTable(best)),
    posterior(best),
    others.map((other) => {
      const inside = [estimates(other), residuals(detail, other), full && [tracks(detail, other), posterior(other)]];
      return html`<details><summary>The fit of ${other.model.name}</summary>${inside}</details>`;
    }),
  ];
  return html`<section class="dataset"><h2>${title}</h2>${blocks}</section>`;
}

function estimates(checked: CheckedFit): Content {
  const { model, motion } = checked;
  const note = [
    motion.rates.some(Boolean) &&
      "An arrow gives the chance that a state is followed by another, at the best fit. A chance of 0 has no arrow.",
    motion.rates.includes(0) && "A state with no arrows is never left: a track is in it throughout, or not at all.",
    motion.spread.some(Boolean) &&
      `sd is how much the velocity differs from one run to the next${checked.isPlanar ? ", on each axis" : ""}.`,
  ];
  return [
    tableBlock(stateTable(checked)),
    checked.k > 0 && tableBlock(estimateTable(checked)),
    model.states.length > 1 && plotBlock("network", `The network of ${model.name}`, note, networkPlot(checked)),
  ];
}

function density({ outcome, data, models }: Detail): Content {
  const inSpecOrder = outcome.task.condition.fitting.models.flatMap((one) =>
    models.filter(({ model }) => model === one),
  );
  const [least, most] = histogramRange(data, models[0]);
  const beyond = sizesOf(data).filter((dy) => dy < least || dy > most).length;
  const cut = beyond > 0 ? ` It leaves out ${counted(beyond, "increment")} far from the rest.` : "";
  const drawn = models[0].density ? "" : " Each line comes from tracks simulated from the fit, with the same gaps.";
  const note = `A model that fits follows the histogram.${drawn}${cut}`;
  return plotBlock(
    "density",
    "The increments, and the fitted densities",
    note,
    densityPlot(data, inSpecOrder, outcome.task.condition.fitting, [least, most]),
  );
}

function residuals({ outcome, data }: Detail, { model, checks }: CheckedFit): Content {
  if (!checks) return undefined;
  const verdict = ({ passed, p }: Check): string => `${passed ? "passes" : "fails"} (p = ${p})`;
  const all = data.increments.length;
  const which = checks.increments < all ? `${grouped(checks.increments)} of the ${grouped(all)}` : grouped(all);
  const note =
    `A residual says how far an increment lies from what those before it predict. Dots are those of ${which} ` +
    "increments, and grey holds 95% of what tracks simulated from the fit give. " +
    (FOLLOWS_POSITIONS[outcome.task.condition.fitting.likelihood]
      ? ""
      : "This likelihood leaves out the noise that successive increments share, so lag 1 is expected below 0. ") +
    `The distribution ${verdict(checks.shape)}, and the autocorrelation ${verdict(checks.memory)}.`;
  return plotBlock("residuals", `Residual checks of ${model.name}`, note, residualPlot(checks));
}

function tracks({ outcome, data }: Detail, checked: CheckedFit): Content {
  const { svg, tracks: count, frames } = trackPlot(data, checked, outcome.task.condition.fitting);
  const all = data.increments.length;
  const note = [
    "Each frame is coloured by its most probable state, given the whole track.",
    checked.isPlanar && "A ring marks where a track starts, and y points down, as in an image.",
    count > 1 && `All panels have one scale, so that ${checked.isPlanar ? "distances" : "slopes"} compare.`,
    checked.outliers.length > 0 && "A cross marks a jump taken for an outlier, on the panel's edge if it goes beyond.",
    frames < all && `This shows ${counted(count, "track")}, with ${grouped(frames)} of the ${grouped(all)} increments.`,
  ];
  return plotBlock("tracks", `The most probable state under ${checked.model.name}`, note, svg);
}

function posterior(checked: CheckedFit): Content {
  const { thinned, estimates } = checked.fit;
  if (!thinned) return undefined;
  const pairNote = "A slanted cloud means that the data fix the two only together. Each axis spans the draws.";
  const densityNote = `The darker part is the 95% interval, and the dashed line is the best fit.${checked.truth ? " The solid line is the truth." : ""}`;
  const traceNote = "Thinned draws, a colour a chain. Chains that have converged overlap and do not drift.";
  return [
    plotBlock("posterior", "Posterior densities", densityNote, marginalPlot(checked, thinned)),
    thinned.length > 1 && plotBlock("pairs", "Pairs of parameters", pairNote, pairPlot(checked, thinned)),
    // Draws that come from no chain have no order to trace.
    estimates.some(({ posterior }) => posterior?.rhat) &&
      plotBlock("traces", "Traces", traceNote, tracePlot(checked, thinned)),
  ];
}
