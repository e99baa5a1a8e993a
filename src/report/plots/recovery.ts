// Scatter among datasets is drawn as dots. A bar is always a 95% interval.

import * as Plot from "@observablehq/plot";
import { conditionLabel, inOrder, isNumeric } from "../axes.js";
import { recoveryOf } from "../derived/trust.js";
import { atMost } from "../format.js";
import type { Markup } from "../html.js";
import { largestAxes, type Summary } from "../summary.js";
import type { Recovery } from "../tallies/recovery.js";
import { parameterUnit, unitsOf, withUnit } from "../units.js";
import { colour, dots, INK, label, type Panel, sheet } from "./sheet.js";
import { textWidth } from "./ticks.js";

const MOST_PARAMETERS = 15;
const MOST_SERIES = 4;
const MOST_POINTS = 6;
/** The pixels of a panel that its ticks share. */
const ALONG = 200;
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

/** A panel a parameter, with one sweep variable along it and the others by colour. It has room for `drawn` conditions. */
export function recoveryPlot(summary: Summary, model: string): { picture: Markup; drawn: number } {
  const { study, axes, conditions } = summary;
  const [across = -1] = largestAxes(summary);
  const fitted = conditions.filter((one) => recoveryOf(one, model).length > 0);
  const seriesOf = (values: readonly string[]): string =>
    conditionLabel(
      study,
      axes.filter((v) => v !== across),
      values,
    );
  const [own, all] = [fitted.filter(({ trueModel }) => trueModel?.name === model), fitted].map((some) => [
    ...new Set(some.map(({ values }) => seriesOf(values))),
  ]);
  // Where room is short, it goes to the conditions in which this is the true model.
  const series = atMost(all.length > MOST_SERIES && own.length > 0 ? own : all, MOST_SERIES);
  const along = atMost(inOrder(fitted.map(({ values }) => values[across] ?? "")), MOST_POINTS);
  // Names that would not fit under the axis go by letter.
  const isLettered = !isNumeric(along) && along.some((value) => (textWidth(value) + 10) * along.length > ALONG);
  const tickOf = (place: number): string => (isLettered ? String.fromCharCode(65 + place) : along[place]);
  const slot = 0.8 / series.length;
  const points = fitted.flatMap((one) => {
    const { values } = one;
    const [place, s] = [along.indexOf(values[across] ?? ""), series.indexOf(seriesOf(values))];
    const x = place + slot * (s - (series.length - 1) / 2);
    return place < 0 || s < 0 ? [] : recoveryOf(one, model).map((recovery): Point => ({ ...recovery, series: s, x }));
  });

  const parameters = [...new Set(points.map(({ parameter }) => parameter))].slice(0, MOST_PARAMETERS);
  const panels = parameters.map((parameter): Panel => {
    const estimates = points.filter((point) => point.parameter === parameter);
    const isDrawn = estimates.some(({ drawn }) => drawn);
    const here = isDrawn ? estimates.filter(({ truth }) => Number.isFinite(truth)).map(asErrors) : estimates;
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
        tickFormat: (place: number) => label(tickOf(place)),
        label: label(study.variables[across] ?? "", 42),
        axis: study.variables.length > 0 ? "bottom" : null,
      },
      y: {
        type: isWide ? "log" : "linear",
        label: withUnit(
          label(isDrawn ? `error in ${parameter}` : parameter),
          parameterUnit(here[0].kind, unitsOf(fitted[0].condition.source)),
        ),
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
  const letters = isLettered ? along.map((name, place) => ({ name, sign: tickOf(place) })) : [];
  const legend = [...(series[0] ? series : []), { name: "the truth", sign: "—" }, ...letters];
  return { picture: sheet(panels, 3, legend), drawn: new Set(points.map(({ x }) => x)).size };
}

function asErrors(point: Point): Point {
  const { drawn, truth, sample, spread, interval } = point;
  const median = drawn?.error ?? spread[2] - truth;
  return {
    ...point,
    truth: 0,
    sample: drawn?.errors ?? sample.map((value) => value - truth),
    spread: [median, median, median, median, median],
    interval: interval && { low: interval.low - truth, high: interval.high - truth },
  };
}

function decades(least: number, most: number): number[] {
  const first = Math.ceil(Math.log10(least));
  const powers = Array.from({ length: Math.floor(Math.log10(most)) - first + 1 }, (_, i) => 10 ** (first + i));
  const ticks = powers.length > 2 ? powers : [powers[0] / 10, ...powers].flatMap((power) => [power, 3 * power]);
  return ticks.filter((tick) => tick >= least && tick <= most);
}
