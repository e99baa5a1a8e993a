import * as Plot from "@observablehq/plot";
import type { CheckedFit } from "../detail.js";
import { percent, short } from "../format.js";
import type { Markup } from "../html.js";
import { colour, label, sheet, WIDTH } from "./sheet.js";

const RADIUS = 40;
/** Degrees. It parts the two arrows between a pair of states. */
const BEND = 16;

/** States on an ellipse, in pixels, with an arrow for each switch that happens. */
export function networkPlot({ model, motion }: CheckedFit): Markup {
  const n = model.states.length;
  const [across, down] = n === 2 ? [140, 0] : [110 + 22 * n, 50 + 22 * n];
  const nodes = model.states.map((name, s) => {
    const angle = n === 2 ? Math.PI * (1 - s) : Math.PI * (0.5 + (1 - 2 * s) / n);
    const text = `${label(name, 11)}\nv = ${short(motion.velocities[s])}`;
    return { x: across * Math.cos(angle), y: down * Math.sin(angle), text, colour: colour(s) };
  });
  const edges = nodes.flatMap((from, s) =>
    nodes.flatMap((to, u) => {
      const p = motion.transitions[s * n + u];
      // The label sits on its own arc, nearer the start, where crossing arrows leave it room.
      const [dx, dy, along] = [to.x - from.x, to.y - from.y, n > 3 ? 0.36 : 0.5];
      const bulge = 2 * along * (1 - along) * Math.tan((BEND * Math.PI) / 360);
      const [x, y] = [from.x + along * dx - bulge * dy, from.y + along * dy + bulge * dx];
      return p > 0 ? { x1: from.x, y1: from.y, x2: to.x, y2: to.y, x, y, p, colour: from.colour } : [];
    }),
  );
  const [bottom, top] = [
    Math.min(...nodes.map(({ y }) => y)) - RADIUS - 6,
    Math.max(...nodes.map(({ y }) => y)) + RADIUS + 6,
  ];
  return sheet([
    {
      height: Math.round(top - bottom),
      margin: 0,
      x: { domain: [-WIDTH / 2, WIDTH / 2], axis: null },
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
      ],
    },
  ]);
}
