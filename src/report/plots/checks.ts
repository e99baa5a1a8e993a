import * as Plot from "@observablehq/plot";
import type { Dataset } from "../../data/dataset.js";
import type { ResidualChecks } from "../../inference/checks/residuals.js";
import type { CheckedFit } from "../detail.js";
import { short } from "../format.js";
import type { Markup } from "../html.js";
import { colour, GREY, INK, type Panel, sheet } from "./sheet.js";

export function densityPlot({ increments }: Dataset, models: readonly CheckedFit[]): Markup {
  const least = increments.reduce((a, b) => Math.min(a, b));
  const most = increments.reduce((a, b) => Math.max(a, b));
  const span = most - least || 4 * models[0].motion.sigma;
  const bins = Math.min(90, Math.ceil(2.2 * Math.sqrt(increments.length)));
  const width = (span * (1 + 1e-9)) / bins;
  const heights = new Array<number>(bins).fill(0);
  for (const dy of increments) heights[Math.floor((dy - least) / width)] += 1 / (increments.length * width);

  const domain = [least - 0.06 * span, least + 1.06 * span];
  const curves = models.map(({ density }) => density.filter(([dy]) => dy >= domain[0] && dy <= domain[1]));
  // A degenerate fit has a spike that would flatten all else.
  const tallest = Math.max(...heights);
  const top = Math.min(2.5 * tallest, Math.max(tallest, ...curves.flat().map(([, density]) => density)));
  const panel: Panel = {
    height: 290,
    marginLeft: 62,
    marginBottom: 40,
    x: { domain, label: "increment between frames", labelArrow: "none" },
    y: {
      domain: [0, 1.04 * top],
      clamp: true,
      label: "density",
      labelArrow: "none",
      ticks: 5,
      tickFormat: (value: number) => short(value),
    },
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
    x: { label: "normal quantile", labelArrow: "none" },
    y: { label: "residual", labelArrow: "none" },
    marks: [
      Plot.areaY(shape.bands, { x: "at", y1: "low", y2: "high", fill: GREY }),
      Plot.line(shape.bands, { x: "at", y: "at", stroke: INK, strokeWidth: 0.6 }),
      Plot.dot(shape.bands, { ...dots(shape.passed), r: 2.2 }),
    ],
  };
  const correlations: Panel = {
    ...frame,
    x: { type: "point", label: "lag, in frames" },
    y: { label: "autocorrelation", labelArrow: "none", nice: true, ticks: 6 },
    marks: [
      Plot.ruleX(memory.bands, { x: "at", y1: "low", y2: "high", stroke: GREY, strokeWidth: 16 }),
      Plot.ruleY([0], { strokeWidth: 0.6 }),
      Plot.dot(memory.bands, { ...dots(memory.passed), r: 3.5 }),
    ],
  };
  return sheet(memory.bands.length > 0 ? [quantiles, correlations] : [quantiles], 2);
}
