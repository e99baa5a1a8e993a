// Heat maps over two sweep variables, of where estimates and intervals can be trusted.

import * as Plot from "@observablehq/plot";
import { conditionLabel } from "../axes.js";
import { recoveryOf, TOLERABLE_BIAS, type Worst, worstBias, worstCoverage } from "../derived/trust.js";
import { atMost, percent } from "../format.js";
import type { Markup } from "../html.js";
import type { Summary } from "../summary.js";
import type { Recovery } from "../tallies/recovery.js";
import { INK, label, type Panel, sheet, sweepValues, WIDTH } from "./sheet.js";
import { textWidth } from "./ticks.js";

const MOST_VALUES = 20;
const MOST_PANELS = 12;
/** From trustworthy to not. They differ in lightness too, for print and for colour blindness. */
const FILLS = ["#d6e9f5", "#f5c36b", "#b8430a"];

export interface Measure {
  readonly worstOf: (recoveries: readonly Recovery[]) => Worst | undefined;
  /** An index into `grades`. */
  readonly gradeOf: (value: number) => number;
  readonly grades: readonly [string, string, string];
  readonly format: (value: number) => string;
}

export const BIAS: Measure = {
  worstOf: worstBias,
  gradeOf: (bias) => (Math.abs(bias) < TOLERABLE_BIAS ? 0 : Math.abs(bias) < 0.25 ? 1 : 2),
  grades: ["under 10% off", "10% to 25% off", "over 25% off"],
  format: (bias) =>
    bias >= 9 ? `×${Math.round(1 + bias)}` : `${bias < 0 ? "−" : "+"}${Math.round(100 * Math.abs(bias))}%`,
};

export const COVERAGE: Measure = {
  worstOf: worstCoverage,
  gradeOf: (coverage) => (coverage >= 0.9 ? 0 : coverage >= 0.8 ? 1 : 2),
  grades: ["90% or more", "80% to 90%", "under 80%"],
  format: percent,
};

/** The two numeric variables with the most values, in the sweep's order, if there are two that cross. */
export function mapAxes({ study, axes }: Summary): readonly [x: number, y: number] | undefined {
  const valuesOf = (v: number): string[] => [...new Set(study.conditions.map(({ values }) => values[v]))];
  const numeric = axes.filter(
    (v) => valuesOf(v).length > 1 && valuesOf(v).every((value) => Number.isFinite(Number(value))),
  );
  const [x, y] = numeric
    .sort((a, b) => valuesOf(b).length - valuesOf(a).length)
    .slice(0, 2)
    .sort((a, b) => a - b);
  return y === undefined ? undefined : [x, y];
}

/** A panel for each setting of the other variables. Gives nothing where no condition has the measure. */
export function trustMap(summary: Summary, model: string, measure: Measure): Markup | undefined {
  const { study, axes, conditions } = summary;
  const plane = mapAxes(summary);
  if (!plane) return undefined;
  const others = axes.filter((v) => !plane.includes(v));
  const [xs, ys] = plane.map((v) =>
    sweepValues(
      conditions.map(({ condition }) => condition.values[v]),
      MOST_VALUES,
    ),
  );
  const cells = conditions.flatMap((one) => {
    const { values } = one.condition;
    const [x, y] = plane.map((v) => values[v]);
    const worst = measure.worstOf(recoveryOf(one, model).filter(({ datasets }) => datasets > 1));
    if (!worst || !xs.includes(x) || !ys.includes(y)) return [];
    const grade = measure.gradeOf(worst.value);
    const text = `${measure.format(worst.value)}${grade > 0 && !worst.certain ? "?" : ""}`;
    const setting = conditionLabel(study, others, values);
    return { x, y, setting, text, fill: FILLS[grade], ink: grade === 2 ? "white" : INK, ...worst };
  });
  if (cells.length === 0) return undefined;

  const settings = atMost([...new Set(cells.map(({ setting }) => setting))], MOST_PANELS);
  const columns = settings.length > 1 && xs.length <= 8 ? 2 : 1;
  const cellWidth = (WIDTH / columns - 80) / xs.length;
  const cellHeight = ys.length <= 8 ? 38 : 22;
  // Text of 10 px, with a little room on each side.
  const fits = (text: string): boolean => (10 / 12) * textWidth(text) < cellWidth;
  const panels = settings.map((setting): Panel => {
    const here = cells.filter((cell) => cell.setting === setting);
    const style = { x: "x", y: "y", fill: "ink" };
    const named = cellHeight > 30 && cellWidth > 50;
    const nameOf = ({ recovery: { parameter } }: Worst): string =>
      fits(parameter) ? label(parameter) : label(parameter, Math.floor(cellWidth / 6.2));
    return {
      height: 84 + cellHeight * ys.length,
      marginTop: 44,
      x: { type: "band", domain: xs, label: label(study.variables[plane[0]]), padding: 0.03, tickSize: 0 },
      y: { type: "band", domain: ys.toReversed(), label: null, padding: 0.04, tickSize: 0 },
      marks: [
        Plot.text([label(setting, 100 / columns)], { frameAnchor: "top", dy: -34, fontWeight: "bold" }),
        Plot.text([label(study.variables[plane[1]])], { frameAnchor: "top-left", dx: -36, dy: -15 }),
        Plot.cell(here, { x: "x", y: "y", fill: "fill" }),
        Plot.text(here, {
          ...style,
          text: "text",
          dy: named ? -7 : 0,
          fontSize: cellWidth > 46 ? 12 : 10,
        }),
        named ? Plot.text(here, { ...style, text: nameOf, dy: 8, fontSize: 10 }) : null,
      ],
    };
  });
  const legend = measure.grades.map((name, grade) => ({ name, colour: FILLS[grade] }));
  const uncertain = cells.some(({ text }) => text.endsWith("?"));
  return sheet(panels, columns, [...legend, ...(uncertain ? [{ name: "chance could explain it", sign: "?" }] : [])]);
}
