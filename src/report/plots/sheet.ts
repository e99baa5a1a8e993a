import * as Plot from "@observablehq/plot";
// This entry is one file, and loads in a third of the time.
import { parseHTML } from "linkedom/worker";
import { clipped } from "../format.js";
import { type Content, html, Markup } from "../html.js";
import { onOneLine } from "../tables/table.js";
import { textWidth, tickLabel, withRoom } from "./ticks.js";

export const WIDTH = 852;
export const INK = "#1c2430";
export const GREY = "#c9cfd6";
/** Okabe and Ito's colours, which readers with colour blindness can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b6b6b", "#b3a400"];
const LEGEND_ROW = 20;
const LONGEST_KEY = 100;
const ROW_GAP = 8;
/** Wider margins can crowd the labels anew, but this many tries settle it. */
const MOST_REDRAWS = 4;

const { document } = parseHTML("<!doctype html><html><body></body></html>");

export function colour(index: number): string {
  return COLOURS[index % COLOURS.length];
}

/** A name as it can stand in a plot. */
export function label(text: string, length = 36): string {
  return clipped(onOneLine(text), length);
}

/** The margin that tick labels as long as these need. */
export function marginFor(labels: readonly string[]): number {
  return 16 + Math.max(0, ...labels.map(textWidth));
}

export type Panel = Plot.PlotOptions & { height: number };

/** A name alone has the colour of its place in the legend. */
export type Key = string | { readonly name: string; readonly colour?: string; readonly sign?: string };

/** Many dots of one style. A line that breaks after every point draws them in a third of the bytes. */
export function dots(points: readonly (readonly [number, number])[], style: Plot.LineOptions): Plot.Markish {
  return Plot.line(
    points.flatMap((point) => [point, [Number.NaN, Number.NaN]]),
    style,
  );
}

/**
 * Draws panels in a grid, under their legend, as one SVG that can be saved as it stands. A panel's margins are the least
 * that it gets: they grow to hold its tick labels.
 *
 * @param whole the width of it all
 */
export function sheet(panels: readonly Panel[], columns = 1, legend: readonly Key[] = [], whole = WIDTH): Markup {
  const width = Math.floor(whole / columns);
  let y = 0;
  const drawn = panels.map((panel, i) => {
    const place = html`<g transform="translate(${(i % columns) * width},${y})">${new Markup(rounded(draw(panel, width)))}</g>`;
    if ((i + 1) % columns === 0 || i === panels.length - 1) y += panel.height + ROW_GAP;
    return place;
  });
  return withLegend(drawn, legend, whole, y);
}

/** An SVG of a drawing that is `whole` wide and `height` high, under its legend. */
export function withLegend(drawn: Content, legend: readonly Key[], whole: number, height: number): Markup {
  let [x, y] = [0, 0];
  const keys = legend.slice(0, 3 * COLOURS.length).map((given, i) => {
    const key = typeof given === "string" ? { name: given } : given;
    const size = 32 + textWidth(label(key.name, LONGEST_KEY));
    if (x + size > whole) [x, y] = [0, y + LEGEND_ROW];
    x += size;
    const swatch = key.sign
      ? html`<text x="6" y="13" text-anchor="middle" font-size="14">${key.sign}</text>`
      : html`<rect y="3" width="12" height="12" fill="${key.colour ?? colour(i)}"/>`;
    return html`<g transform="translate(${Math.round(x - size)},${y})">${swatch}<text x="17" y="13">${label(key.name, LONGEST_KEY)}</text></g>`;
  });
  if (legend.length > 0) y += LEGEND_ROW + 4;
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${whole}" height="${y + height}" viewBox="0 0 ${whole} ${y + height}" font-family="system-ui, sans-serif" font-size="12" color="${INK}" fill="${INK}">${keys}<g transform="translate(0,${y})">${drawn}</g></svg>`;
}

function draw(panel: Panel, width: number): string {
  const tickFormat = (value: unknown): string =>
    typeof value === "number" ? tickLabel(value) : label(String(value), 14);
  const axis = (scale?: Plot.ScaleOptions): Plot.ScaleOptions => ({
    labelArrow: "none",
    // A log axis labels only some of its ticks, unless it is told which to have.
    ...(scale?.type === "log" && !Array.isArray(scale.ticks) ? {} : { tickFormat }),
    ...scale,
  });
  let options: Plot.PlotOptions = {
    document,
    width,
    style: { fontSize: "12px", overflow: "visible" },
    ...(panel.margin === undefined && { marginLeft: 40, marginRight: 20, marginBottom: 40 }),
    ...panel,
    x: axis({ labelAnchor: "center", ...panel.x }),
    y: axis(panel.y),
  };
  for (let redraws = 0; ; redraws++) {
    const svg = Plot.plot(options);
    const roomier = redraws < MOST_REDRAWS && withRoom(options, svg);
    if (!roomier) return svg.outerHTML;
    options = roomier;
  }
}

/** A tenth of a pixel is fine enough, and halves the page. Only coordinates within tags are touched, never text. */
function rounded(svg: string): string {
  const shorten = (attribute: string): string => attribute.replace(/(\.\d)\d+(?![\de])/g, "$1");
  return svg.replace(/<[^>]*>/g, (tag) => tag.replace(/ (?:d|c?[xy][12]?|width|height|transform)="[^"]*"/g, shorten));
}
