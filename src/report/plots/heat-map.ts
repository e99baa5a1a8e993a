// A cell for each point of a sweep, and a panel for each setting of the variables that are not along an edge. It is drawn
// by hand, since its size must follow from its labels, and thousands of cells must stay small.

import { groupedBy } from "../../../kernels/arrays.js";
import { inOrder } from "../axes.js";
import { type Content, html, type Markup } from "../html.js";
import { INK, type Key, label, WIDTH, withLegend } from "./sheet.js";
import { textWidth } from "./ticks.js";

/** A wider map goes on in another panel. */
const MOST_COLUMNS = 30;
/** These take about 1 MB. */
export const MOST_CELLS = 5000;
const CELL = { narrowest: 34, widest: 100, top: 15, line: 11 };
const [LINE, GAP, SMALL] = [15, 18, 9];
const LONGEST_LABEL = 120;

export interface Cell {
  /** Its value of each variable. */
  readonly values: readonly string[];
  /** The first is set large. */
  readonly lines: readonly string[];
  readonly fill: string;
}

export interface Layout {
  readonly variables: readonly string[];
  /** The places of the variables along the two edges, or −1. */
  readonly across: number;
  readonly down: number;
  /** And of those that make panels. */
  readonly others: readonly number[];
}

interface Panel {
  readonly title: readonly string[];
  readonly xs: readonly string[];
  readonly ys: readonly string[];
  readonly cells: readonly Cell[];
}

function panelsOf(cells: readonly Cell[], { variables, across, down, others }: Layout): Panel[] {
  const settings = groupedBy(cells, ({ values }) => JSON.stringify(others.map((v) => values[v])));
  return [...settings.values()].flatMap((all) => {
    const title = others.map((v) => whole([variables[v], all[0].values[v]].filter(Boolean).join(" = ")));
    const columns = groupedBy(all, ({ values }) => values[across] ?? "");
    const along = inOrder([...columns.keys()]);
    const size = Math.ceil(along.length / Math.ceil(along.length / MOST_COLUMNS));
    return Array.from({ length: Math.ceil(along.length / size) }, (_, part) => {
      const xs = along.slice(part * size, (part + 1) * size);
      const own = xs.flatMap((x) => columns.get(x) ?? []);
      return { title, xs, ys: inOrder(own.map(({ values }) => values[down] ?? "")), cells: own };
    });
  });
}

function whole(text: string): string {
  return label(text, LONGEST_LABEL);
}

function widest(texts: readonly string[]): number {
  return [...new Set(texts)].reduce((most, text) => Math.max(most, textWidth(whole(text))), 0);
}

/** White on a dark fill, by its green, which carries most of the lightness. */
function inkOn(fill: string): string {
  return Number.parseInt(fill.slice(3, 5), 16) < 0x90 ? "white" : INK;
}

export function heatMap(cells: readonly Cell[], layout: Layout, legend: readonly Key[] = []): Markup {
  const { variables, across, down, others } = layout;
  const panels = panelsOf(cells, layout);
  const [xName, yName] = [across, down].map((v) => whole(variables[v] ?? ""));
  const columns = panels.reduce((most, { xs }) => Math.max(most, xs.length), 1);
  const xLabel = widest(panels.flatMap(({ xs }) => xs)) + 6;
  const contents = Math.max(
    widest(cells.map(({ lines }) => lines[0])),
    (SMALL / 12) * widest(cells.flatMap(({ lines }) => lines.slice(1))),
  );
  const left = Math.ceil(widest(panels.flatMap(({ ys }) => ys))) + 8;

  // As many panels side by side as there is room for, and one for each value of the last variable where there is.
  const least = Math.max(CELL.narrowest, contents + 2, columns <= 8 ? Math.min(xLabel, CELL.widest) : 0);
  const needed =
    Math.max(left + columns * least, 1.1 * widest([xName, yName, ...panels.flatMap(({ title }) => title)]) + left) +
    GAP;
  const inner = new Set(cells.map(({ values }) => values[others.at(-1) ?? -1])).size;
  const abreast =
    [4, 3, 2].find((n) => n * needed <= WIDTH && (inner % n === 0 || (n < 4 && (inner === 1 || inner > 4)))) ?? 1;
  const span = Math.ceil(Math.max(needed, WIDTH / abreast));
  const width = Math.floor(Math.min((span - GAP - left) / columns, Math.max(least, xLabel, CELL.widest)));
  const height = CELL.top + 6 + CELL.line * cells.reduce((most, { lines }) => Math.max(most, lines.length - 1), 0);
  const isUpright = xLabel > width + 4;
  const top = LINE * (others.length + Number(yName !== "")) + 4;
  const ticks = Math.ceil(isUpright ? xLabel + 4 : LINE + 2);

  function draw({ title, xs, ys, cells: own }: Panel): Content {
    const rows = new Map(ys.map((y, i) => [y, top + height * i]));
    const [bottom, middle] = [top + height * ys.length, left + (width * xs.length) / 2];
    const tick = (x: string, i: number): Markup => {
      const at = left + width * (i + 0.5);
      return isUpright
        ? html`<text transform="translate(${at + 4},${bottom + 4})rotate(-90)" text-anchor="end">${whole(x)}</text>`
        : html`<text x="${at}" y="${bottom + 13}">${whole(x)}</text>`;
    };
    const cell = ({ values, lines: [first, ...rest], fill }: Cell): Markup =>
      html`<g transform="translate(${left + width * (xs.indexOf(values[across] ?? "") + 0.5)},${rows.get(values[down] ?? "")})" fill="${inkOn(fill)}"><rect x="${-width / 2}" width="${width - 1}" height="${height - 1}" fill="${fill}"/><text y="${CELL.top}" font-size="12">${first}</text>${rest.map((line, i) => html`<text y="${CELL.top + CELL.line * (i + 1)}">${line}</text>`)}</g>`;
    return [
      title.map((line, i) => html`<text x="${left}" y="${LINE * i + 12}" font-weight="bold">${line}</text>`),
      yName && html`<text x="2" y="${top - 6}" font-style="italic">${yName}</text>`,
      ys.map(
        (y) =>
          html`<text x="${left - 6}" y="${(rows.get(y) ?? 0) + height / 2 + 4}" text-anchor="end">${whole(y)}</text>`,
      ),
      html`<g text-anchor="middle">${xs.map(tick)}<text x="${Math.max(middle, textWidth(xName) / 2)}" y="${bottom + ticks + 12}" font-style="italic">${xName}</text>`,
      html`<g class="cells" font-size="${SMALL}">${own.map(cell)}</g></g>`,
    ];
  }

  let [y, tallest] = [0, 0];
  const drawn = panels.map((panel, i) => {
    if (i % abreast === 0) [y, tallest] = [y + tallest, 0];
    tallest = Math.max(tallest, top + height * panel.ys.length + ticks + LINE + GAP / 2);
    return html`<svg x="${(i % abreast) * span}" y="${y}" overflow="visible">${draw(panel)}</svg>`;
  });
  return withLegend(drawn, legend, abreast * span, y + tallest);
}
