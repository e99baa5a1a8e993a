// One file in the list: what was read from it, and what has to be asked.

import { messageOf } from "../../common/errors.js";
import { counted, grouped } from "../../common/words.js";
import type { Sample } from "../../data/experiment/sample-sheet.js";
import type { Point } from "../../data/options.js";
import { describeFile } from "../../data/summary.js";
import { type Content, html, type Markup } from "../../report/html.js";
import { bullets } from "../../report/page/blocks.js";
import type { Field, fieldsOf, Member } from "../experiment.js";
import type { Flags } from "../work.js";
import type { Preview } from "../worker/preview.js";
import type { Engine } from "./bundled.js";
import { find, show } from "./dom.js";

export const FIELDS: readonly Field[] = ["group", "dt", "scale"];
const POSITIVE = String.raw` *(?=[0.]*[1-9])(\d+\.?\d*|\.\d+)([eE]-?\d)? *`;
const [WIDTH, HEIGHT] = [120, 90];

export class FileRow {
  readonly element = document.createElement("li");
  /** The fields that were typed in, and not filled in from a row above. */
  readonly edited = new Set<Field>();
  preview?: Preview;
  /** The rows of the sample sheet that name it, where there is a sheet. */
  samples?: readonly Sample[];
  isRefused = false;
  private readWith?: string;

  /** @param blob absent where the file was refused */
  constructor(
    readonly path: string,
    readonly blob?: Blob,
  ) {
    // A field of type number would read 0,2 as 2, and change as the page is scrolled over it.
    const number = html`disabled autocomplete="off" pattern="${POSITIVE}" title="A number above 0 with a decimal point, as in 0.25"`;
    show(
      this.element,
      html`<div class="thumbnail"></div><div class="about" role="group" aria-label="${path}"><b>${path}</b>
<div class="read note">Reading…</div><p class="sheet note"></p><div class="fields">
<label hidden><span>Group</span><input name="group" disabled autocomplete="off"></label>
<label hidden><span>Frame interval (s)</span><input name="dt" ${number}></label>
<label hidden><span class="scale"></span><input name="scale" ${number}></label></div></div>
<button type="button" class="remove" aria-label="Remove ${path}">Remove</button>`,
    );
  }

  input(field: Field): HTMLInputElement {
    return find(this.element, `[name=${field}]`);
  }

  /** The rows that it has, if it is a sample sheet. */
  get sheet(): readonly Sample[] | undefined {
    return this.preview && "samples" in this.preview ? this.preview.samples : undefined;
  }

  /** Nothing, unless it holds tracks that are to be analysed. */
  get member(): Member | undefined {
    const { blob, preview, samples } = this;
    if (!blob || !preview || "samples" in preview || samples?.length === 0) return undefined;
    const inputs = FIELDS.map((field) => this.input(field)).filter((input) => !input.disabled && input.value.trim());
    const typed = Object.fromEntries(inputs.map(({ name, value }) => [name, value.trim()]));
    return { blob, summary: preview.summary, samples, typed };
  }

  /** Reads the file, unless it was last read in the same way. Returns whether it did. */
  async read(engine: Engine, given: Flags): Promise<boolean> {
    const [{ path, blob }, { origin, sheet } = {} as Partial<Sample>] = [this, this.samples?.[0]];
    const flags = { ...given, ...(origin && { origin: origin.join() }), ...(sheet && { sheet }) };
    if (!blob || this.readWith === JSON.stringify(flags)) return false;
    this.readWith = JSON.stringify(flags);
    await engine.call("preview", { path, blob, flags }).then(
      (preview) => this.display(preview),
      (error) => this.refuse(error),
    );
    return true;
  }

  refuse(error: unknown): void {
    [this.preview, this.isRefused] = [undefined, true];
    this.fill(undefined, html`<p class="refusal" role="alert">${messageOf(error)}</p>`);
  }

  private display(preview: Preview): void {
    [this.preview, this.isRefused] = [preview, false];
    const own = `${this.path.replace(/^.*\//s, "")}: `;
    const warnings = preview.warnings.map((warning) => (warning.startsWith(own) ? warning.slice(own.length) : warning));
    const doubts =
      warnings.length > 0 &&
      html`<details><summary>${counted(warnings.length, "warning")}</summary>${bullets(warnings)}</details>`;
    if ("samples" in preview) {
      const groups = [...new Set(preview.samples.map(({ group }) => group))];
      const words = `A sample sheet, with ${counted(preview.samples.length, "row")} in ${counted(groups.length, "group")}.`;
      this.fill(undefined, [words, doubts]);
      return;
    }
    const { summary, frames, lines } = preview;
    const [, sizes, ...rest] = describeFile(summary).map((line) => line.trim());
    const facts = [summary.format, sizes, `frames ${frames.map(grouped).join(" to ")}`, ...rest];
    const isUncalibrated = summary.spaceUnit === null || summary.spaceUnit === "pixel";
    find(this.element, ".scale").textContent = isUncalibrated ? "Pixel size (µm)" : `µm in one ${summary.spaceUnit}`;
    this.fill(thumbnail(lines, Boolean(summary.planes?.length)), [facts.join(" · "), doubts]);
  }

  private fill(picture: Content, words: Content): void {
    show(find(this.element, ".thumbnail"), html`${picture}`);
    show(find(this.element, ".read"), html`${words}`);
  }

  /** Shows these fields and no others, and what the sample sheet says of the file. */
  ask(fields: ReturnType<typeof fieldsOf>[number] = {}): void {
    for (const field of FIELDS) {
      const input = this.input(field);
      const placeholder = fields[field] === "optional" ? "optional" : "";
      Object.assign(input, { disabled: !fields[field], required: fields[field] === "required", placeholder });
      input.parentElement?.toggleAttribute("hidden", !fields[field]);
    }
    const said = (this.samples ?? []).map(({ group, replicate, dt, scale, origin, sheet }) =>
      Object.entries({ group, replicate, dt, scale, origin, sheet })
        .flatMap(([key, value]) => (value ? `${key} ${value}` : []))
        .join(", "),
    );
    find(this.element, ".sheet").textContent = said.length > 0 ? `From the sample sheet: ${said.join("; ")}` : "";
  }
}

/** Tracks in the plane keep their angles. Those against time fill the picture. */
function thumbnail(lines: readonly (readonly Point[])[], isPlane: boolean): Markup {
  const points = lines.flat();
  const [xs, ys] = [WIDTH, HEIGHT].map((room, k) => {
    const [low, high] = [Math.min, Math.max].map((end) => end(...points.map((point) => point[k])));
    return { room, middle: (low + high) / 2, zoom: (0.9 * room) / (high - low || Number.MIN_VALUE ** 0.5) };
  });
  const place = (point: Point): string[] =>
    [xs, ys].map(({ room, middle, zoom }, k) =>
      (room / 2 + (point[k] - middle) * (isPlane ? Math.min(xs.zoom, ys.zoom) : zoom)).toFixed(1),
    );
  const what = isPlane ? "The tracks in the plane" : "The tracks against time, which runs down";
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img"><title>${what}</title><path d="${lines.map((line) => `M${line.map(place).join(" ")}`)}"/></svg>`;
}
