// Tracks as they lie in the image, with what turned each into one coordinate.

import * as Plot from "@observablehq/plot";
import type { Point } from "../../data/options.js";
import type { Plane } from "../../data/summary.js";
import type { Markup } from "../html.js";
import { withUnit } from "../units.js";
import { colour, INK, type Key, label, marginFor, type Panel, sheet, WIDTH } from "./sheet.js";
import { tickLabel } from "./ticks.js";

export interface NamedPlane extends Plane {
  readonly name: string;
  readonly unit: string;
}

const [TRACK, PATH] = [colour(0), colour(4)];
/** In pixels. */
const MARGINS = { marginTop: 44, marginRight: 28, marginBottom: 40 };
const ARROW = 34;
const BESIDE_PATH = 13;
const ENDS = { x1: "x1", y1: "y1", x2: "x2", y2: "y2" };

interface Box {
  readonly centre: Point;
  readonly size: Point;
}

/** A panel for each movie. Its two axes have one scale, so that angles are true, and y goes down as in an image. */
export function planePlot(planes: readonly NamedPlane[]): Markup {
  const columns = planes.length === 1 ? 1 : planes.length <= 4 ? 2 : 3;
  const boxes = planes.map(boxOf);
  const marginLeft = Math.max(...boxes.map(marginOf));
  const width = Math.floor(WIDTH / columns) - marginLeft - MARGINS.marginRight;
  const tallest = Math.max(...boxes.map(({ size }) => size[1] / size[0]));
  const height = Math.round(Math.max(110, width * Math.min(tallest, columns === 1 ? 0.55 : 1)));

  const panels = planes.map(({ name, unit, tracks, path = [], origin, arrows }, i): Panel => {
    const { centre, size } = boxes[i];
    // Lengths for each pixel. The box keeps clear of the edge, where an arrow may reach.
    const pixel = Math.max(size[0] / (width - ARROW), size[1] / (height - ARROW));
    const around = (k: number, pixels: number): number[] =>
      [-0.5, 0.5].map((side) => centre[k] + side * pixels * pixel);
    // An arrow on the path would hide the tracks, so it stands beside it.
    const aside = path.length > 0 ? BESIDE_PATH * pixel : 0;
    const shafts = arrows.map(({ at, direction: [dx, dy] }) => {
      const [x, y, reach] = [at[0] + aside * dy, at[1] - aside * dx, (ARROW * pixel) / 2];
      return { x1: x - reach * dx, y1: y - reach * dy, x2: x + reach * dx, y2: y + reach * dy };
    });
    return {
      ...MARGINS,
      marginLeft,
      height: height + MARGINS.marginTop + MARGINS.marginBottom,
      x: { domain: around(0, width), label: withUnit("x", unit), ticks: width / 80 },
      y: { domain: around(1, height).reverse(), label: null, ticks: Math.max(2, height / 60) },
      marks: [
        Plot.text([label(name, 96 / columns)], { frameAnchor: "top", dy: -36, fontWeight: "bold" }),
        Plot.text([withUnit("y", unit)], { frameAnchor: "top-left", dx: 4 - marginLeft, dy: -18 }),
        Plot.line(path, { stroke: PATH, strokeWidth: 8, strokeOpacity: 0.4 }),
        Plot.line(
          tracks.flatMap((points) => [...points, [Number.NaN, Number.NaN]]),
          { stroke: TRACK, strokeWidth: 1.6, strokeOpacity: 0.85 },
        ),
        Plot.arrow(shafts, { ...ENDS, stroke: "white", strokeWidth: 5, headLength: 5 }),
        Plot.arrow(shafts, { ...ENDS, stroke: INK, strokeWidth: 2, headLength: 8 }),
        Plot.dot(origin ? [origin] : [], { fill: INK, stroke: "white", r: 6 }),
      ],
    };
  });
  const legend: (Key | false)[] = [
    { name: "tracks", colour: TRACK },
    planes.some(({ path }) => path) && { name: "the path", colour: PATH },
    planes.some(({ arrows }) => arrows.length > 0) && { name: "forward", sign: "→" },
    planes.some(({ origin }) => origin) && { name: "the origin", sign: "●" },
  ];
  return sheet(
    panels,
    columns,
    legend.flatMap((key) => key || []),
  );
}

function boxOf({ tracks, path = [], origin, arrows }: Plane): Box {
  const points = [...tracks.flat(), ...path, ...arrows.map(({ at }) => at), ...(origin ? [origin] : [])];
  const [[left, right], [top, bottom]] = [0, 1].map((k) => {
    const values = points.map((point) => point[k]);
    return [Math.min(...values), Math.max(...values)];
  });
  return { centre: [(left + right) / 2, (top + bottom) / 2], size: [right - left || bottom - top || 1, bottom - top] };
}

/** Room for any tick label that y may get. A margin that grew later would squeeze x alone. */
function marginOf({ centre, size }: Box): number {
  const reach = Math.max(...size);
  const step = 10 ** Math.floor(Math.log10(reach / 10));
  return marginFor(
    [-1, 1].map((side) => tickLabel(step * (10 * Math.round((centre[1] + side * reach) / step / 10) + 5))),
  );
}
