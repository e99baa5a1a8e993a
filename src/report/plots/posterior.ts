// Plots of thinned draws, which are [k][chains][draws].

import * as Plot from "@observablehq/plot";
import { variance } from "../../common/statistics.js";
import { estimated } from "../../model/model.js";
import type { CheckedFit } from "../detail.js";
import { atMost } from "../format.js";
import type { Markup } from "../html.js";
import { parameterUnit, withUnit } from "../units.js";
import { colour, GREY, INK, label, type Panel, sheet } from "./sheet.js";

type Draws = readonly (readonly (readonly number[])[])[];

const MOST_PANELS = 24;
const MOST_PAIRED = 10;

function axisLabels({ model, units }: CheckedFit): string[] {
  return estimated(model).map(({ name, kind }) => withUnit(label(name, 20), parameterUnit(kind, units)));
}

export function marginalPlot(checked: CheckedFit, draws: Draws): Markup {
  const labels = axisLabels(checked);
  const panels = checked.fit.estimates.slice(0, MOST_PANELS).map(({ mle, posterior }, i): Panel => {
    const ends = posterior ? [posterior.low, posterior.high] : [];
    const curve = kernelDensity(draws[i].flat(), ends);
    const inner = curve.filter(([x]) => x >= ends[0] && x <= ends[1]);
    return {
      height: 135,
      marginLeft: 18,
      marginRight: 18,
      marginTop: 10,
      marginBottom: 40,
      x: { label: labels[i], labelAnchor: "center", ticks: 3 },
      y: { axis: null },
      marks: [
        Plot.areaY(curve, { x: "0", y: "1", fill: colour(0), fillOpacity: 0.08 }),
        Plot.areaY(inner, { x: "0", y: "1", fill: colour(0), fillOpacity: 0.2 }),
        Plot.line(curve, { stroke: colour(0) }),
        Plot.ruleX([mle], { stroke: INK, strokeDasharray: "4,3" }),
        Plot.ruleX([checked.truth?.[i]].filter(Number.isFinite), { stroke: colour(1), strokeWidth: 1.5 }),
      ],
    };
  });
  return sheet(panels, 3);
}

/**
 * A Gaussian kernel with Silverman's width, mirrored at the extreme draws so that it does not sag at a bound.
 *
 * @param also places that the curve must have a point at
 */
function kernelDensity(values: readonly number[], also: readonly number[]): [number, number][] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const width = Math.sqrt(variance(values)) * values.length ** -0.2;
  if (!(width > 0)) return [];
  const bump = (distance: number): number =>
    Math.abs(distance) < 4 * width ? Math.exp(-0.5 * (distance / width) ** 2) : 0;
  const height = (x: number): number =>
    values.reduce((sum, v) => sum + bump(x - v) + bump(x + v - 2 * least) + bump(x + v - 2 * most), 0);
  const grid = Array.from({ length: 61 }, (_, j) => least + ((most - least) * j) / 60);
  return [...grid, ...also].sort((a, b) => a - b).map((x) => [x, height(x)]);
}

export function pairPlot({ fit: { estimates } }: CheckedFit, draws: Draws): Markup {
  const scaled = draws.slice(0, MOST_PAIRED).map((chains) => {
    const values = atMost(chains.flat(), 250);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => (most > least ? (value - least) / (most - least) : 0.5));
  });
  // One line broken after every point draws dots in a third of the bytes.
  const points = scaled.flatMap((ys, row) =>
    scaled.slice(0, row).flatMap((xs, column) =>
      xs.flatMap((x, i) => [
        { row, column, x, y: ys[i] },
        { row, column, x, y: Number.NaN },
      ]),
    ),
  );
  const name = (i: number): string => label(estimates[i].parameter, 20);
  const side = Math.min(130, 680 / (scaled.length - 1));
  return sheet([
    {
      width: Math.round(166 + side * (scaled.length - 1)),
      height: Math.round(96 + side * (scaled.length - 1)),
      marginLeft: 156,
      marginRight: 10,
      marginTop: 4,
      marginBottom: 92,
      x: { axis: null, inset: 4 },
      y: { axis: null, inset: 4 },
      fx: { type: "band", axis: "bottom", label: null, tickFormat: name, tickRotate: -30 },
      fy: { type: "band", axis: "left", label: null, tickFormat: name },
      marks: [
        Plot.frame({ stroke: GREY }),
        Plot.line(points, {
          fx: "column",
          fy: "row",
          x: "x",
          y: "y",
          stroke: colour(0),
          strokeWidth: 2.2,
          strokeOpacity: 0.6,
        }),
      ],
    },
  ]);
}

export function tracePlot(checked: CheckedFit, draws: Draws): Markup {
  const panels = axisLabels(checked)
    .slice(0, MOST_PANELS)
    .map(
      (text, i): Panel => ({
        height: 125,
        marginLeft: 52,
        marginTop: 26,
        marginBottom: 8,
        x: { axis: null },
        y: { label: text, ticks: 3 },
        marks: draws[i].map((chain, c) => Plot.lineY(atMost(chain, 150), { stroke: colour(c), strokeWidth: 0.7 })),
      }),
    );
  return sheet(panels, 3);
}
