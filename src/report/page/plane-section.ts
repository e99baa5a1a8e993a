import { counted, grouped } from "../../common/words.js";
import type { FileSummary } from "../../data/summary.js";
import { html, type Markup } from "../html.js";
import { planePlot } from "../plots/plane.js";
import { plotBlock } from "./blocks.js";

const MOST_PANELS = 24;

/** Empty where no file has a y, or the results are older than the stored sample of positions. */
export function planeSection(files: readonly FileSummary[]): Markup {
  const planes = files.flatMap((file) =>
    (file.planes ?? [])
      .filter(({ tracks }) => tracks.length > 0)
      .map((plane) => ({
        ...plane,
        name: [file.name, plane.part].filter(Boolean).join(": "),
        unit: file.spaceUnit ?? "the file's unit",
        forward: file.forward,
        axis: file.axis,
      })),
  );
  // The conditions of a sweep may read one file many times, and by different axes.
  const hasAxes = new Set(planes.map(({ axis }) => axis)).size > 1;
  const named = planes.map((plane) => ({ ...plane, name: hasAxes ? `${plane.name} (${plane.axis})` : plane.name }));
  const distinct = [...new Map(named.map((plane) => [JSON.stringify([plane.name, plane.origin]), plane])).values()];
  const shown = distinct.slice(0, MOST_PANELS);
  if (shown.length === 0) return html``;

  const directions = new Set(shown.map(({ forward }) => forward));
  const drawn = shown.reduce((sum, { tracks }) => sum + tracks.length, 0);
  const all = shown.reduce((sum, { trackCount }) => sum + trackCount, 0);
  const note = [
    directions.size > 1 ? "Arrows show which way is forward. Without them, a sign means nothing." : sense(shown[0]),
    "The y axis points down, as in an image, and lengths are those in the file, before any scale.",
    drawn < all && `This shows ${grouped(drawn)} of ${counted(all, "track")}.`,
    (shown.length < distinct.length || files.some(({ planes }) => !planes)) && "Not every file is drawn.",
  ];
  const plot = plotBlock("plane", "The tracks in the plane", note, planePlot(shown));
  return html`<section id="plane"><h2>Where the tracks lie</h2>${plot}</section>`;
}

function sense({ forward, axis }: Pick<FileSummary, "forward" | "axis">): string {
  if (axis === "plane") return "The tracks are fitted in the plane, where each run takes a direction of its own.";
  return forward
    ? `Forward, the direction of a positive velocity, is ${forward}.`
    : "Each track is measured along its own axis, so the sign of a velocity means nothing.";
}
