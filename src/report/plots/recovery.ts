import * as Plot from "@observablehq/plot";
import { conditionLabel } from "../axes.js";
import { short } from "../format.js";
import type { Markup } from "../html.js";
import type { Recovery } from "../recovery.js";
import type { Summary } from "../summary.js";
import { atMost, colour, GREY, INK, label, marginFor, type Panel, sheet, sweepAxis } from "./sheet.js";

const MOST_PARAMETERS = 12;
const MOST_SERIES = 4;
const MOST_POINTS = 10;

interface Point extends Recovery {
  readonly values: readonly string[];
}

/**
 * A panel a parameter. Where its truth is swept, that is the x axis; where not, the first variable is. The other
 * variables are told apart by colour.
 */
export function recoveryPlot({ study, axes, conditions }: Summary, model: string): Markup {
  const points = conditions.flatMap(({ condition, recovery }) =>
    recovery.flatMap((r): Point | [] =>
      r.model === model && r.datasets > 0 ? { ...r, values: condition.values } : [],
    ),
  );
  const seriesOf = ({ values }: Point): string => conditionLabel(study, axes.slice(1), values);
  const series = atMost([...new Set(points.map(seriesOf))], MOST_SERIES);
  const axis = sweepAxis(
    study.variables[0] ?? "",
    points.map(({ values }) => values[0] ?? ""),
    MOST_POINTS,
  );
  const shown = points.filter(
    (point) => series.includes(seriesOf(point)) && axis.values.includes(point.values[0] ?? ""),
  );

  const parameters = [...new Set(points.map(({ parameter }) => parameter))].slice(0, MOST_PARAMETERS);
  const panels = parameters.map((parameter): Panel => {
    const here = shown.filter((point) => point.parameter === parameter);
    const truths = [...new Set(here.map(({ truth }) => truth))].filter(Number.isFinite).sort((a, b) => a - b);
    const swept = truths.length > 1;
    const x = (point: Point): number | string => (swept ? point.truth : (point.values[0] ?? ""));
    const ranges = series.flatMap((name, i) => {
      const own = here.filter((point) => seriesOf(point) === name);
      const style = { x, dx: (i - (series.length - 1) / 2) * Math.min(6, 16 / series.length), stroke: colour(i) };
      return [
        Plot.ruleX(own, { ...style, y1: (d) => d.spread[0], y2: (d) => d.spread[4] }),
        Plot.ruleX(own, { ...style, y1: (d) => d.spread[1], y2: (d) => d.spread[3], strokeWidth: 3.5 }),
        Plot.dot(own, { ...style, y: (d) => d.spread[2], fill: "white", r: 2.5 }),
      ];
    });
    const dashed = { stroke: INK, strokeDasharray: "4,3", strokeWidth: 1 };
    const truth = swept ? Plot.line(truths, { ...dashed, x: (d) => d, y: (d) => d }) : Plot.ruleY(truths, dashed);
    const ends = here.flatMap(({ spread }) => [spread[0], spread[4]]);
    const wide =
      Math.min(...ends, ...truths) > 0 &&
      Math.max(...ends) > 30 * Math.min(...ends) &&
      swept &&
      !parameter.startsWith("p_");
    // A log axis would hide some of the labels. So small a power spaces them alike.
    const scale = wide ? ({ type: "pow", exponent: 0.01 } as const) : ({ type: "linear" } as const);
    const tickFormat = (value: number): string => short(value, 4);
    return {
      height: 200,
      marginLeft: 54,
      marginTop: 28,
      marginBottom: 40,
      x: swept
        ? {
            ...scale,
            label: "truth",
            labelAnchor: "center",
            labelArrow: "none",
            inset: 14,
            ticks: atMost(truths, 5),
            tickFormat,
          }
        : axis.scale,
      y: {
        ...scale,
        label: label(parameter),
        labelArrow: "none",
        ticks: wide ? atMost(truths, 5) : 4,
        nice: !wide,
        tickFormat,
      },
      marks: [truth, ...ranges],
    };
  });
  return sheet(panels, 3, series.length > 1 ? series : []);
}

export function sigmaDropPlot({ conditions }: Summary, names: readonly string[]): Markup {
  const rows = conditions
    .flatMap((one) =>
      one.sigmaDrops.map(({ from, to, spread }) => ({
        text: label([one.label, `${from} → ${to}`].filter(Boolean).join(": "), 64),
        spread,
        stroke: colour(names.indexOf(to)),
      })),
    )
    .slice(0, 40);
  const style = { y: (_: unknown, row: number): number => row, stroke: "stroke" };
  const panel: Panel = {
    height: 52 + 20 * rows.length,
    marginLeft: marginFor(rows.map(({ text }) => text)),
    marginTop: 8,
    marginBottom: 40,
    x: { label: "fall in σ from the simplest model to the other", labelArrow: "none", tickFormat: "~%", nice: true },
    y: {
      type: "point",
      domain: [...rows.keys()],
      tickFormat: (row: number) => rows[row].text,
      tickSize: 0,
      label: null,
    },
    marks: [
      Plot.ruleX([0], { stroke: GREY }),
      Plot.ruleY(rows, { ...style, x1: (d) => d.spread[0], x2: (d) => d.spread[4] }),
      Plot.ruleY(rows, { ...style, x1: (d) => d.spread[1], x2: (d) => d.spread[3], strokeWidth: 5 }),
      Plot.dot(rows, { ...style, x: (d) => d.spread[2], fill: "white" }),
    ],
  };
  return sheet([panel]);
}
