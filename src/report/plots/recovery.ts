// Scatter among datasets is drawn as dots. A bar is always a 95% interval.

import * as Plot from "@observablehq/plot";
import { conditionLabel } from "../axes.js";
import { recoveryOf } from "../derived/trust.js";
import { atMost } from "../format.js";
import type { Markup } from "../html.js";
import type { Summary } from "../summary.js";
import type { Recovery } from "../tallies/recovery.js";
import { parameterUnit, unitsOf, withUnit } from "../units.js";
import { colour, dots, GREY, INK, label, type Panel, sheet, sweepValues } from "./sheet.js";

const MOST_PARAMETERS = 15;
const MOST_SERIES = 4;
const MOST_POINTS = 8;
const MOST_ROWS = 40;
/** Estimates that span more than this factor get a logarithmic axis. */
const WIDE = 30;

interface Point extends Recovery {
  readonly series: number;
  readonly x: number;
}

/** Evenly between −½ and ½, in no order that the eye would follow. */
function jitter(i: number): number {
  return ((0.5 + i * 0.618_034) % 1) - 0.5;
}

/** A panel a parameter, with the first sweep variable along it. The other variables are told apart by colour. */
export function recoveryPlot({ study, axes, conditions }: Summary, model: string): Markup {
  const fitted = conditions.filter((one) => recoveryOf(one, model).length > 0);
  const seriesOf = (values: readonly string[]): string => conditionLabel(study, axes.slice(1), values);
  const series = atMost([...new Set(fitted.map(({ condition }) => seriesOf(condition.values)))], MOST_SERIES);
  const along = sweepValues(
    fitted.map(({ condition }) => condition.values[0] ?? ""),
    MOST_POINTS,
  );
  const slot = 0.8 / series.length;
  const points = fitted.flatMap((one) => {
    const { values } = one.condition;
    const [place, s] = [along.indexOf(values[0] ?? ""), series.indexOf(seriesOf(values))];
    const x = place + slot * (s - (series.length - 1) / 2);
    return place < 0 || s < 0 ? [] : recoveryOf(one, model).map((recovery): Point => ({ ...recovery, series: s, x }));
  });

  const parameters = [...new Set(points.map(({ parameter }) => parameter))].slice(0, MOST_PARAMETERS);
  const panels = parameters.map((parameter): Panel => {
    const here = points.filter((point) => point.parameter === parameter);
    const known = here.filter(({ truth }) => Number.isFinite(truth));
    const sampled = here.flatMap((point) => (point.interval ? { ...point, ...point.interval } : []));
    const values = [
      ...here.flatMap(({ sample }) => sample),
      ...sampled.flatMap(({ low, high }) => [low, high]),
      ...known.map((d) => d.truth),
    ];
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const isWide = here[0].kind === "rate" && least > 0 && most > WIDE * least;
    const stroke = (d: Point): string => colour(d.series);
    const clouds = series.map((_, s) => {
      const own = here.filter((point) => point.series === s && point.datasets > 1);
      const cloud = own.flatMap(({ x, sample }) => sample.map((y, i) => [x + 0.6 * slot * jitter(i), y] as const));
      return dots(cloud, { stroke: colour(s), strokeWidth: 3.2, strokeOpacity: 0.45 });
    });
    return {
      height: 210,
      marginLeft: 48,
      marginTop: 28,
      marginBottom: study.variables.length > 0 ? 40 : 10,
      x: {
        domain: [-0.5, along.length - 0.5],
        ticks: [...along.keys()],
        tickFormat: (place: number) => label(along[place], 14),
        label: label(study.variables[0] ?? ""),
        axis: study.variables.length > 0 ? "bottom" : null,
      },
      y: {
        type: isWide ? "log" : "linear",
        label: withUnit(label(parameter, 20), parameterUnit(here[0].kind, unitsOf(fitted[0].condition.source))),
        ticks: isWide ? decades(least, most) : 4,
        nice: !isWide,
        insetBottom: 6,
        insetTop: 4,
      },
      marks: [
        ...clouds,
        Plot.ruleX(sampled, { x: "x", y1: "low", y2: "high", stroke, strokeWidth: 1.5 }),
        Plot.ruleY(known, { y: "truth", x1: (d) => d.x - slot / 2, x2: (d) => d.x + slot / 2, stroke: INK }),
        Plot.dot(here, { x: "x", y: (d) => d.spread[2], stroke, fill: "white", r: 3.2, strokeWidth: 1.8 }),
      ],
    };
  });
  return sheet(panels, 3, [...(series.length > 1 ? series : []), { name: "the truth", sign: "—" }]);
}

function decades(least: number, most: number): number[] {
  const first = Math.ceil(Math.log10(least));
  const powers = Array.from({ length: Math.floor(Math.log10(most)) - first + 1 }, (_, i) => 10 ** (first + i));
  const ticks = powers.length > 2 ? powers : [powers[0] / 10, ...powers].flatMap((power) => [power, 3 * power]);
  return ticks.filter((tick) => tick >= least && tick <= most);
}

export function sigmaDropPlot({ conditions }: Summary, names: readonly string[]): Markup {
  const rows = conditions
    .flatMap((one) =>
      one.sigmaDrops.map(({ from, to, spread, sample }) => ({
        text: label([one.label, `${from} → ${to}`].filter(Boolean).join(": "), 56),
        median: spread[2],
        sample,
        stroke: colour(names.indexOf(to)),
      })),
    )
    .slice(0, MOST_ROWS);
  const drops = [0, ...rows.flatMap(({ sample }) => sample)];
  const panel: Panel = {
    height: 52 + 20 * rows.length,
    marginTop: 8,
    x: {
      // Where the simpler model takes all noise for diffusion, its σ is about 0 and the rise has no limit.
      domain: [Math.max(-1, Math.min(...drops)), Math.max(0.01, ...drops)],
      clamp: true,
      label: "fall in σ from the simplest model to the other",
      tickFormat: "~%",
      nice: true,
    },
    y: {
      domain: [rows.length - 0.5, -0.5],
      ticks: [...rows.keys()],
      tickFormat: (row: number) => rows[row].text,
      tickSize: 0,
      label: null,
    },
    marks: [
      Plot.ruleX([0], { stroke: GREY }),
      ...rows.map(({ sample, stroke }, row) =>
        dots(
          sample.map((drop, i) => [drop, row + 0.5 * jitter(i)]),
          { stroke, strokeWidth: 3.2, strokeOpacity: 0.45 },
        ),
      ),
      Plot.dot(rows, { x: "median", y: (_, row) => row, stroke: "stroke", fill: "white", r: 3.2, strokeWidth: 1.8 }),
    ],
  };
  return sheet([panel]);
}
