import * as Plot from "@observablehq/plot";
import type { LikelihoodKind } from "../../../kernels/backend.js";
import { quantile } from "../../common/statistics.js";
import { type Dataset, framesIn, sizeOf } from "../../data/dataset.js";
import type { ResidualChecks } from "../../inference/checks/residuals.js";
import { Random } from "../../model/random.js";
import { tooManySwitches } from "../../model/simulate.js";
import { simulateLike } from "../../model/surrogate.js";
import type { CheckedFit } from "../detail.js";
import type { Markup } from "../html.js";
import { unitOf, withUnit } from "../units.js";
import { colour, GREY, INK, type Panel, sheet } from "./sheet.js";

/** A density that has no formula is drawn from at least this many simulated increments. */
const SIMULATED = 50_000;

/** The increments, or in the plane their lengths. */
export function sizesOf(data: Dataset): Float64Array {
  return data.increments.map((_, i) => sizeOf(data, i));
}

/** The sizes that a histogram shows. It leaves out any so far from the rest that they would squeeze them into one bar. */
export function histogramRange(data: Dataset, { outliers }: CheckedFit): [least: number, most: number] {
  const [sizes, flagged] = [sizesOf(data), new Set(outliers.map(({ index }) => index))];
  const sorted = (flagged.size < sizes.length ? sizes.filter((_, i) => !flagged.has(i)) : sizes).sort();
  const [low, high] = [quantile(sorted, 0.01), quantile(sorted, 0.99)];
  const reach = high > low ? (high - low) / 2 : Infinity;
  return [Math.max(sorted[0], low - reach), Math.min(sorted[sorted.length - 1], high + reach)];
}

export function densityPlot(
  data: Dataset,
  models: readonly CheckedFit[],
  kind: LikelihoodKind,
  [least, most] = histogramRange(data, models[0]),
): Markup {
  const { increments } = data;
  const span = most - least || 4 * models[0].motion.sigma;
  const bins = Math.min(90, Math.ceil(2.2 * Math.sqrt(increments.length)));
  const width = (span * (1 + 1e-9)) / bins;
  const binned = (datasets: readonly Dataset[]): number[] => {
    const densities = new Array<number>(bins).fill(0);
    for (const sizes of datasets.map(sizesOf)) {
      for (const size of sizes) if (size >= least && size <= most) densities[Math.floor((size - least) / width)]++;
    }
    return densities.map((count) => count / (datasets.length * increments.length * width));
  };
  const simulated = ({ motion }: CheckedFit): [number, number][] => {
    const [count, random] = [Math.ceil(SIMULATED / increments.length), new Random("density")];
    if (tooManySwitches(motion, count * framesIn(data, 0, increments.length))) return [];
    const datasets = Array.from({ length: count }, () => simulateLike(data, motion, kind, random));
    return binned(datasets).map((density, i) => [least + (i + 0.5) * width, density]);
  };

  const heights = binned([data]);
  const domain = [least - 0.06 * span, least + 1.06 * span];
  const curves = models.map(
    (one) => one.density?.filter(([dy]) => dy >= domain[0] && dy <= domain[1]) ?? simulated(one),
  );
  // A degenerate fit has a spike that would flatten all else.
  const tallest = Math.max(...heights);
  const top = Math.min(2.5 * tallest, Math.max(tallest, ...curves.flat().map(([, density]) => density)));
  const { units } = models[0];
  const panel: Panel = {
    height: 290,
    marginTop: 28,
    x: {
      domain,
      label: withUnit(`${data.incrementsY ? "length of an " : ""}increment between frames`, unitOf("length", units)),
    },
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
