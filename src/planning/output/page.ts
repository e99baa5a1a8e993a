import * as Plot from "@observablehq/plot";
import { VERSION } from "../../common/package-info.js";
import { counted } from "../../common/words.js";
import { html, type Markup } from "../../report/html.js";
import { bullets, conclusionBlock, plotBlock, tableBlock } from "../../report/page/blocks.js";
import { documentOf } from "../../report/page/document.js";
import { colour, GREY, INK, sheet } from "../../report/plots/sheet.js";
import { fitCurve, REACH } from "../search/curve.js";
import { type Plan, planTable, rowsOf, valueText } from "./plan.js";

const ASSUMED =
  "A plan takes its truth at its word. Real tracks are seldom as tidy as simulated ones, so read the answer as the least that will do.";

export function renderPlan(plan: Plan): string {
  const { name, conclusion, fits } = plan;
  const note =
    "Each dot is the share of simulated experiments that succeed, with its 95% interval. A larger dot has more experiments. " +
    "The dashed line is the share that was asked for.";
  const method = [
    "A few experiments were simulated at each doubling, to find where to look. The rest went to where a probit curve " +
      "through all so far crossed the share that was asked for. The answer's interval is that crossing's, and covers " +
      "the chance in the simulation alone.",
    `vjump ${VERSION}, from ${counted(fits.total, "fit")}. manifest.json has the whole spec, and plan.csv this table.`,
  ];
  return documentOf(
    `A plan from ${name}`,
    html`<section id="conclusion">${conclusionBlock({ ...conclusion, doubts: [...conclusion.doubts, ASSUMED] })}</section>
<section id="curve">${plotBlock("plan", "How often the experiment succeeds", note, curvePlot(plan))}${tableBlock(planTable(plan))}</section>
<section id="method"><h2>How this was made</h2>${bullets(method)}</section>`,
  );
}

function curvePlot(plan: Plan): Markup {
  const { variable, power, answer } = plan;
  const rows = rowsOf(plan);
  const domain = [rows[0].value / 1.15, rows[rows.length - 1].value * 1.15];
  const inDomain = (value: number): number => Math.min(Math.max(value, domain[0]), domain[1]);
  const chosen = rows.filter((row) => row.chosen);
  const dot = { x: "value", y: "frequency", r: "datasets" };
  const panel = {
    height: 360,
    marginTop: 30,
    x: {
      type: "log" as const,
      domain,
      ticks: ticksIn(domain, variable.extent.isWhole),
      tickFormat: valueText,
      label: variable.heading,
    },
    y: { domain: [0, 1], ticks: 5, tickFormat: ".0%", grid: true, label: "experiments that succeed" },
    r: { range: [1.5, 6] },
    marks: [
      Plot.rect(answer ? [answer] : [], {
        x1: (d) => inDomain(d.low),
        x2: (d) => inDomain(d.high),
        y1: 0,
        y2: 1,
        fill: GREY,
        fillOpacity: 0.45,
      }),
      Plot.ruleY([power], { strokeDasharray: "5 4", stroke: INK }),
      Plot.line(
        fittedCurve(plan).filter(([value]) => value === inDomain(value)),
        { stroke: colour(2), strokeWidth: 2 },
      ),
      Plot.ruleX(rows, { x: "value", y1: "low", y2: "high", stroke: colour(0), strokeOpacity: 0.4, strokeWidth: 3 }),
      Plot.dot(rows, { ...dot, fill: colour(0) }),
      Plot.dot(chosen, { ...dot, fill: colour(1), stroke: colour(1) }),
    ],
  };
  const keys = [
    { name: "chosen", colour: colour(1) },
    { name: "95% interval of the answer", colour: GREY },
    { name: "curve fitted near the answer", colour: colour(2) },
  ];
  return sheet([panel], 1, [{ name: "simulated", colour: colour(0) }, ...(answer ? keys : [])]);
}

function fittedCurve({ points, answer, power, variable }: Plan): [value: number, success: number][] {
  if (!answer) return [];
  const effortOf = (value: number): number => Math.log(value) * (variable.extent.descends ? -1 : 1);
  const observed = points.map((point) => ({ ...point, effort: effortOf(point.value) }));
  const curve = fitCurve(observed, power, effortOf(answer.value));
  const values = Array.from({ length: 41 }, (_, i) => answer.value * Math.exp((REACH * (i - 20)) / 20));
  return values.map((value) => [value, curve.successAt(effortOf(value))]);
}

/** The densest round numbers that do not crowd the axis. */
function ticksIn([low, high]: readonly number[], isWhole: boolean): number[] {
  const first = Math.floor(Math.log10(low));
  const exponents = Array.from({ length: Math.ceil(Math.log10(high)) - first }, (_, i) => first + i);
  const choices = [[1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8], [1, 2, 3, 5], [1, 3], [1]].map((digits) =>
    exponents
      .flatMap((exponent) => digits.map((digit) => Number(`${digit}e${exponent}`)))
      .filter((tick) => tick >= low && tick <= high && (!isWhole || Number.isInteger(tick))),
  );
  return choices.find(({ length }) => length <= 12) ?? choices[3];
}
