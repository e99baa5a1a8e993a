import * as Plot from "@observablehq/plot";
import type { Markup } from "../../../report/html.js";
import { GREY, INK, label, type Panel, sheet, WIDTH } from "../../../report/plots/sheet.js";
import { textWidth } from "../../../report/plots/ticks.js";
import { withUnit } from "../../../report/units.js";
import type { Analysis } from "../../analysis.js";
import { differs } from "../../compare.js";
import type { Interval, Measure } from "../../measures.js";
import { isShare, nameOf, pValueOf, shownMeasures, unitFor } from "../labels.js";
import type { Subject } from "../subjects.js";
import { shownComparisons } from "../words/differences.js";

/** Of the space between two groups: what the dots of one take, and where its mean stands. */
const [BAND, MEAN_AT] = [0.45, 0.33];
/** Every other colour stands for a state, and a group is named under its dots. */
const REPLICATE = "#7d6b9e";
/** Pixels that a panel's margins may take. */
const MARGINS = 100;

/** A panel for each measure, with a dot for each replicate. */
export function measurePlot(analysis: Analysis, subjects: readonly Subject[]): Markup {
  const columns = subjects.length > 6 ? 1 : subjects.length > 3 ? 2 : 3;
  const room = (WIDTH / columns - MARGINS) / subjects.length;
  // Names that do not fit under their dots are numbered, and stand in a legend.
  const isNumbered = subjects.some(({ name }) => textWidth(name) > room);
  const names = subjects.map(({ name }, g) => (isNumbered ? String(g + 1) : label(name)));
  const panels = shownMeasures(analysis).map((measure) => panelOf(analysis, subjects, measure, names));
  return sheet(panels, columns, isNumbered ? subjects.map(({ name }, g) => ({ name, sign: String(g + 1) })) : []);
}

function panelOf(analysis: Analysis, subjects: readonly Subject[], measure: Measure, names: readonly string[]): Panel {
  const { units } = analysis;
  const factor = isShare(measure) ? 100 : 1;
  const scaled = (interval: Interval | undefined): Interval[] =>
    interval && !Number.isNaN(interval.estimate)
      ? [{ estimate: factor * interval.estimate, low: factor * interval.low, high: factor * interval.high }]
      : [];
  const points = subjects.flatMap(({ replicates }, g) =>
    replicates.flatMap((replicate, r) => {
      const x = replicates.length > 1 ? g - 0.1 + BAND * (r / (replicates.length - 1) - 0.5) : g;
      return scaled(replicate.measures[measure]).map((one) => ({ ...one, x }));
    }),
  );
  const means = subjects.flatMap(({ replicates, measures }, g) =>
    replicates.length > 1 ? scaled(measures[measure]).map((one) => ({ ...one, x: g + MEAN_AT })) : [],
  );
  // One wide interval must not flatten the panel, so it may run to the edge.
  const reach = 2 * Math.max(...points.map(({ estimate }) => Math.abs(estimate)));
  const ends = [...points, ...means].flatMap(({ low, high }) => [low, high]).filter(Number.isFinite);
  const top = Math.min(Math.max(0, ...ends), reach, isShare(measure) ? 100 : Infinity);
  const bottom = measure === "net_velocity" ? Math.max(Math.min(0, ...ends), -reach) : 0;
  const [least, most] = niceDomain(bottom, top > bottom ? top : 1);
  // A share cannot pass 100%, so a mean's interval that does hides nothing there.
  const cut = [...points, ...means].flatMap(({ x, low, high }) => [
    ...(high > most && !(isShare(measure) && most >= 100) ? [{ x, y: most, rotate: 0 }] : []),
    ...(low < least && !isShare(measure) ? [{ x, y: least, rotate: 180 }] : []),
  ]);
  const marked = shownComparisons(analysis).filter((row) => row.measure === measure && differs(row));
  const bars = { x: "x", y1: "low", y2: "high" };
  return {
    height: 218,
    marginTop: 46,
    marginBottom: 28,
    marginLeft: 44,
    x: {
      domain: [-0.55, subjects.length - 0.45],
      ticks: [...subjects.keys()],
      tickFormat: (g) => names[g],
      tickSize: 0,
      label: null,
    },
    y: {
      domain: [least, most],
      clamp: true,
      ticks: 4,
      label: withUnit(nameOf(measure), unitFor(measure, units)),
    },
    marks: [
      Plot.ruleY([0], { stroke: GREY }),
      Plot.ruleX(points, { ...bars, stroke: REPLICATE, strokeOpacity: 0.7 }),
      Plot.dot(points, { x: "x", y: "estimate", r: 3, stroke: REPLICATE, fill: REPLICATE }),
      Plot.text(marked, {
        x: ({ group }) => subjects.findIndex(({ name }) => name === group),
        text: ({ pAdjusted }) => `${subjects.length > 2 ? "adj." : "adjusted"} p\n${pValueOf(pAdjusted)}`,
        frameAnchor: "top",
        dy: -28,
        fontWeight: "bold",
      }),
      Plot.ruleX(means, { ...bars, stroke: INK, strokeWidth: 1.5 }),
      Plot.ruleY(means, { y: "estimate", x1: (d) => d.x - 0.07, x2: (d) => d.x + 0.07, stroke: INK, strokeWidth: 2.5 }),
      Plot.dot(cut, { x: "x", y: "y", rotate: "rotate", symbol: "triangle", r: 3, fill: INK }),
    ],
  };
}

function niceDomain(bottom: number, top: number): number[] {
  return [...(Plot.scale({ y: { domain: [bottom, top], nice: true } }).domain ?? [])];
}
