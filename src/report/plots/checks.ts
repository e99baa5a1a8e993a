import * as Plot from "@observablehq/plot";
import { quantile } from "../../common/statistics.js";
import type { Dataset } from "../../data/dataset.js";
import type { ResidualChecks } from "../../inference/checks/residuals.js";
import type { CheckedFit } from "../detail.js";
import type { Markup } from "../html.js";
import { unitOf, withUnit } from "../units.js";
import { colour, GREY, INK, type Panel, sheet } from "./sheet.js";

/** The increments that a histogram shows. It leaves out any so far from the rest that they would squeeze them into one bar. */
export function histogramRange({ increments }: Dataset, { outliers }: CheckedFit): [least: number, most: number] {
  const flagged = new Set(outliers.map(({ index }) => index));
  const sorted = (
    flagged.size < increments.length ? increments.filter((_, i) => !flagged.has(i)) : increments.slice()
  ).sort();
  const [low, high] = [quantile(sorted, 0.01), quantile(sorted, 0.99)];
  const reach = high > low ? (high - low) / 2 : Infinity;
  return [Math.max(sorted[0], low - reach), Math.min(sorted[sorted.length - 1], high + reach)];
}

export function densityPlot(
  data: Dataset,
  models: readonly CheckedFit[],
  [least, most] = histogramRange(data, models[0]),
): Markup {
  const { increments } = data;
  const span = most - least || 4 * models[0].motion.sigma;
  const bins = Math.min(90, Math.ceil(2.2 * Math.sqrt(increments.length)));
  const width = (span * (1 + 1e-9)) / bins;
  const heights = new Array<number>(bins).fill(0);
  for (const dy of increments) {
    if (dy >= least && dy <= most) heights[Math.floor((dy - least) / width)] += 1 / (increments.length * width);
  }

  const domain = [least - 0.06 * span, least + 1.06 * span];
  const curves = models.map(({ density }) => density.filter(([dy]) => dy >= domain[0] && dy <= domain[1]));
  // A degenerate fit has a spike that would flatten all else.
  const tallest = Math.max(...heights);
  const top = Math.min(2.5 * tallest, Math.max(tallest, ...curves.flat().map(([, density]) => density)));
  const { units } = models[0];
  const panel: Panel = {
    height: 290,
    marginTop: 28,
    x: { domain, label: withUnit("increment between frames", unitOf("length", units)) },
    y: { domain: [0, 1.04 * top], clamp: true, label: `density (per ${units.length ?? "length unit"})`, ticks: 5 },
    marks: [
      Plot.rectY(heights, {
        x1: (_, i) => least + i * width,
        x2: (_, i) => least + (i + 1) * width,
        y: (d) => d,
        fill: GREY,
        insetLeft: 0.5,
      }),
      ...curves.map((curve, i) => Plot.line(curve, { stroke: colour(i), strokeWidth: 2 })).reverse(),
    ],
  };
  return sheet(
    [panel],
    1,
    models.map(({ model }) => model.name),
  );
}

export function residualPlot({ shape, memory }: ResidualChecks): Markup {
  const frame = { height: 280, marginLeft: 50, marginTop: 28, marginBottom: 40 };
  const dots = (passed: boolean): Plot.DotOptions => ({ x: "at", y: "observed", fill: colour(passed ? 0 : 1) });
  const quantiles: Panel = {
    ...frame,
    x: { label: "normal quantile" },
    y: { label: "residual" },
    marks: [
      Plot.areaY(shape.bands, { x: "at", y1: "low", y2: "high", fill: GREY }),
      Plot.line(shape.bands, { x: "at", y: "at", stroke: INK, strokeWidth: 0.6 }),
      Plot.dot(shape.bands, { ...dots(shape.passed), r: 2.2 }),
    ],
  };
  const correlations: Panel = {
    ...frame,
    x: { domain: [0.5, memory.bands.length + 0.5], ticks: memory.bands.map(({ at }) => at), label: "lag (frames)" },
    y: { label: "autocorrelation", nice: true, ticks: 6 },
    marks: [
      Plot.areaY(
        memory.bands.flatMap((band) => [-0.5, 0.5].map((side) => ({ ...band, at: band.at + side }))),
        { x: "at", y1: "low", y2: "high", fill: GREY },
      ),
      Plot.ruleY([0], { strokeWidth: 0.6 }),
      Plot.dot(memory.bands, { ...dots(memory.passed), r: 3.5 }),
    ],
  };
  return sheet(memory.bands.length > 0 ? [quantiles, correlations] : [quantiles], 2);
}
