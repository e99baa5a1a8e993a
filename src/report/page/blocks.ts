import { fileSafe } from "../../common/file-safe.js";
import { grouped } from "../../common/words.js";
import type { Conclusion } from "../conclusion.js";
import { clipped } from "../format.js";
import { html, type Markup } from "../html.js";
import { type Table, toLatex, toMarkdown } from "../tables/table.js";

/** These keep the page small however large the study. The CSV files have everything. */
const MOST_ROWS = 200;
const MOST_CELLS = 2400;
/** A table with more is set smaller, so that its last columns stay in sight. */
const MOST_ROOMY_COLUMNS = 9;
const LONGEST_CELL = 300;
const LONGEST_UNBROKEN = 24;

export function tableBlock(whole: Table): Markup {
  const kept = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / whole.header.length));
  const table = {
    ...whole,
    rows: whole.rows.slice(0, kept).map((row) => row.map((cell) => clipped(cell, LONGEST_CELL))),
  };
  const name = fileSafe(table.title);
  const side = (i: number, cell: string): Markup => {
    if (i >= table.labels) return html` class="number"`;
    return cell.length <= LONGEST_UNBROKEN && /[ -]/.test(cell) ? html` class="brief"` : html``;
  };
  return html`<figure class="table">
<figcaption><b>${table.title}</b><span class="save">
<button data-name="${name}.md" data-text="${toMarkdown(table)}">Markdown</button>
<button data-name="${name}.tex" data-text="${toLatex(table)}">LaTeX</button></span></figcaption>
<div class="scroll"><table${table.header.length > MOST_ROOMY_COLUMNS && html` class="dense"`}><thead><tr>${table.header.map((cell, i) => html`<th${side(i, cell)}>${cell}</th>`)}</tr></thead>
<tbody>${table.rows.map((row) => html`<tr>${row.map((cell, i) => html`<td${side(i, cell)}>${cell}</td>`)}</tr>`)}</tbody></table></div>
${whole.rows.length > kept && html`<p class="note">The first ${kept} of ${grouped(whole.rows.length)} rows. The CSV files have them all.</p>`}
${table.notes?.map((note) => html`<p class="note">${note}</p>`)}</figure>`;
}

/** `kind` names the plot for scripts and tests. `note` may be sentences, of which those that are false are left out. */
export function plotBlock(kind: string, title: string, note: string | readonly unknown[], svg: Markup): Markup {
  return html`<figure class="plot" data-plot="${kind}">
<figcaption><b>${title}</b><span class="save"><button data-name="${kind}.svg">SVG</button></span></figcaption>
<div class="picture">${svg}</div><p class="note">${[note].flat().filter(Boolean).join(" ")}</p></figure>`;
}

export function bullets(items: readonly string[]): Markup {
  return items.length > 0 ? html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>` : html``;
}

/** Reasons not to take what follows at its word. Empty where there are none. */
export function readFirstBlock(reasons: readonly string[], title?: string): Markup {
  if (reasons.length === 0) return html``;
  return html`<div class="unsuited">${title && html`<h3>${title}</h3>`}<b>Read this first</b>${bullets(reasons)}</div>`;
}

export function conclusionBlock({ unsuited = [], headline, findings, doubts }: Conclusion, title?: string): Markup {
  const isSuited = unsuited.length === 0;
  return html`${readFirstBlock(unsuited, title)}
<div class="conclusion">${isSuited && title && html`<h3>${title}</h3>`}
<p class="headline">${headline}</p>${bullets(findings)}
${doubts.length > 0 ? html`<div class="doubts"><b>Reasons for doubt</b>${bullets(doubts)}</div>` : isSuited && html`<p class="note">No fit gave a warning.</p>`}
</div>`;
}
