import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { clipped } from "../format.js";
import { html, Markup } from "../html.js";
import { printable } from "../tables/table.js";

export const WIDTH = 852;
export const INK = "#1c2430";
export const GREY = "#c9cfd6";
/** Okabe and Ito's colours, which readers with colour blindness can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b6b6b", "#b3a400"];
const CHARACTER = 6.8;
const LEGEND_ROW = 20;

const { document } = parseHTML("<!doctype html><html><body></body></html>");

export function colour(index: number): string {
  return COLOURS[index % COLOURS.length];
}

/** A name as it can stand in a plot. */
export function label(text: string, length = 36): string {
  return clipped(printable(text), length);
}

/** The margin that tick labels as long as these need. */
export function marginFor(labels: readonly string[]): number {
  return 16 + CHARACTER * Math.max(1, ...labels.map((text) => text.length));
}

export type Panel = Plot.PlotOptions & { height: number };

/** Draws panels in a grid, under their legend, as one SVG that can be saved as it stands. */
export function sheet(panels: readonly Panel[], columns = 1, legend: readonly string[] = []): Markup {
  const width = Math.floor(WIDTH / columns);
  let [x, y] = [0, 0];
  const keys = legend.slice(0, 3 * COLOURS.length).map((name, i) => {
    const size = 34 + CHARACTER * label(name).length;
    if (x + size > WIDTH) [x, y] = [0, y + LEGEND_ROW];
    x += size;
    return html`<g transform="translate(${Math.round(x - size)},${y})"><rect y="3" width="12" height="12" fill="${colour(i)}"/><text x="17" y="13">${label(name)}</text></g>`;
  });
  if (legend.length > 0) y += LEGEND_ROW + 4;

  const drawn = panels.map((panel, i) => {
    const svg = Plot.plot({ document, width, style: { fontSize: "12px", overflow: "visible" }, ...panel }).outerHTML;
    const place = html`<g transform="translate(${(i % columns) * width},${y})">${new Markup(rounded(svg))}</g>`;
    if ((i + 1) % columns === 0 || i === panels.length - 1) y += panel.height;
    return place;
  });
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" viewBox="0 0 ${WIDTH} ${y}" font-family="system-ui, sans-serif" font-size="12" color="${INK}" fill="${INK}">${keys}${drawn}</svg>`;
}

/** A tenth of a pixel is fine enough, and halves the page. Only coordinates within tags are touched, never text. */
function rounded(svg: string): string {
  const shorten = (attribute: string): string => attribute.replace(/(\.\d)\d+(?![\de])/g, "$1");
  return svg.replace(/<[^>]*>/g, (tag) => tag.replace(/ (?:d|c?[xy][12]?|width|height|transform)="[^"]*"/g, shorten));
}

/** Evenly spaced items, so that a plot of any study stays small. */
export function atMost<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** The values of a sweep variable as an axis, in numerical order where they are numbers. */
export function sweepAxis(
  name: string,
  values: readonly string[],
  most: number,
): { values: readonly string[]; scale: Plot.ScaleOptions } {
  const distinct = [...new Set(values)];
  if (distinct.every((value) => Number.isFinite(Number(value)))) distinct.sort((a, b) => Number(a) - Number(b));
  const domain = atMost(distinct, most);
  const tickFormat = (value: string): string => label(value, 14);
  return {
    values: domain,
    scale: {
      type: "point",
      domain,
      ticks: domain.filter((_, i) => i % Math.ceil(domain.length / 6) === 0),
      tickFormat,
      label: label(name),
    },
  };
}
