import * as Plot from "@observablehq/plot";
import { shareOfTime } from "../derived/states.js";
import type { CheckedFit } from "../detail.js";
import { percent, short } from "../format.js";
import type { Markup } from "../html.js";
import { unitOf } from "../units.js";
import { colour, label, type Panel, sheet } from "./sheet.js";

const RADIUS = 44;
/** The line that names the unit needs this much. */
const LEAST_WIDTH = 360;
/** Degrees. It parts the two arrows between a pair of states. */
const BEND = 16;

/** The distance between the centres of states that are never left. */
const SPACING = 2 * RADIUS + 30;

/** In pixels: the states that switch on an ellipse, with an arrow for each switch that happens, and the others below. */
export function networkPlot({ model, motion, units, isPlanar }: CheckedFit): Markup {
  const n = model.states.length;
  const switching = [...model.states.keys()].filter((s) => motion.rates[s] > 0);
  const lasting = [...model.states.keys()].filter((s) => motion.rates[s] === 0);
  const places = ellipse(switching.length);
  // A few fit beside the ellipse.
  const beside = switching.length > 0 && switching.length <= 4 && lasting.length <= 2;
  const floor = switching.length > 0 ? Math.min(...places.map(([, y]) => y)) : 0;
  const placeOf = (s: number): readonly [number, number] => {
    const offset = SPACING * (lasting.indexOf(s) - (lasting.length - 1) / 2);
    return places[switching.indexOf(s)] ?? (beside ? [320, -offset] : [offset, floor - SPACING]);
  };
  const nodes = model.states.map((name, s) => {
    const [x, y] = placeOf(s);
    const spread = motion.spread[s] > 0 ? [`sd ${short(motion.spread[s], 2)}`] : [];
    const text = [label(name, 11), `v ${short(motion.velocities[s])}`, ...spread].join("\n");
    return { x, y, text, colour: colour(s), share: `${percent(shareOfTime(motion, s))} of tracks` };
  });
  const edges = nodes.flatMap((from, s) =>
    nodes.flatMap((to, u) => {
      const p = motion.transitions[s * n + u];
      // The label sits on its own arc, nearer the start, where crossing arrows leave it room.
      const [dx, dy, along] = [to.x - from.x, to.y - from.y, switching.length > 3 ? 0.36 : 0.5];
      const bulge = 2 * along * (1 - along) * Math.tan((BEND * Math.PI) / 360);
      const [x, y] = [from.x + along * dx - bulge * dy, from.y + along * dy + bulge * dx];
      return p > 0 ? { x1: from.x, y1: from.y, x2: to.x, y2: to.y, x, y, p, colour: from.colour } : [];
    }),
  );
  const [bottom, top] = [
    Math.min(...nodes.map(({ y }) => y)) - RADIUS - 42,
    Math.max(...nodes.map(({ y }) => y)) + RADIUS + 6,
  ];
  const [left, right] = [
    Math.min(...nodes.map(({ x }) => x)) - RADIUS - 12,
    Math.max(...nodes.map(({ x }) => x)) + RADIUS + 12,
  ];
  const width = Math.max(Math.round(right - left), LEAST_WIDTH);
  const panel: Panel = {
    height: Math.round(top - bottom),
    margin: 0,
    x: { domain: [left, left + width], axis: null },
    y: { domain: [bottom, top], axis: null },
    marks: [
      Plot.arrow(edges, {
        x1: "x1",
        y1: "y1",
        x2: "x2",
        y2: "y2",
        bend: BEND,
        inset: RADIUS + 4,
        stroke: "colour",
        strokeWidth: (d) => 1 + 1.6 * d.p,
        headLength: 7,
      }),
      Plot.text(edges, {
        x: "x",
        y: "y",
        text: (d) => percent(d.p),
        fill: "colour",
        stroke: "white",
        strokeWidth: 6,
      }),
      Plot.dot(nodes, { x: "x", y: "y", r: RADIUS, stroke: "colour", strokeWidth: 3, fill: "white" }),
      Plot.text(nodes, { x: "x", y: "y", text: "text", lineHeight: 1.3 }),
      Plot.text(
        lasting.map((s) => nodes[s]),
        { x: "x", y: "y", text: "share", dy: RADIUS + 12, fill: "colour" },
      ),
      Plot.text([`${isPlanar ? "speeds" : "velocities"} (v) in ${label(unitOf("speed", units))}`], {
        frameAnchor: "bottom-left",
        dy: -4,
      }),
    ],
  };
  return sheet([panel], 1, [], width);
}

function ellipse(count: number): [x: number, y: number][] {
  const [across, down] = count === 2 ? [140, 0] : [110 + 22 * count, 50 + 22 * count];
  return Array.from({ length: count }, (_, i) => {
    const angle = count === 2 ? Math.PI * (1 - i) : Math.PI * (0.5 + (1 - 2 * i) / count);
    return [across * Math.cos(angle), down * Math.sin(angle)];
  });
}
