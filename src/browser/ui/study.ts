import { messageOf } from "../../common/errors.js";
import type { Work } from "../work.js";
import { BUNDLED, startEngine } from "./bundled.js";
import { find } from "./dom.js";
import { Runner } from "./runner.js";

/** Milliseconds without a keystroke before the spec is checked. */
const PAUSE = 400;

/**
 * Brings `#study` to life.
 *
 * @param data the files that a spec may name
 */
export function studyPart(section: HTMLElement, data: () => Promise<Map<string, Blob>>) {
  const engine = startEngine();
  const [box, menu] = [find<HTMLTextAreaElement>(section, "textarea"), find<HTMLSelectElement>(section, ".bundled")];
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function workOf(): Promise<Work> {
    const name = box.value === BUNDLED.specs[menu.value] ? menu.value : "study";
    const path = `${name}.yaml`;
    return { command: "run", name, files: [path], flags: {}, inputs: (await data()).set(path, new Blob([box.value])) };
  }

  /** Shows the spec's error, if it has one, and returns its line, or 0 for an error that has none. */
  async function check(work: Work): Promise<number | undefined> {
    const fault = await engine.call("check", work).then(() => "", messageOf);
    const line = Number(/^[\w-]+\.yaml:(\d+):/.exec(fault)?.[1] ?? 0);
    find(section, "#mistake").textContent = fault;
    box.ariaInvalid = String(fault !== "");
    find(section, ".editor").style.setProperty("--line", String(line));
    return fault ? line : undefined;
  }

  function changed(): void {
    const lines = box.value.split("\n");
    box.rows = lines.length + 1;
    box.style.minWidth = `${lines.reduce((most, { length }) => Math.max(most, length), 0) + 4}ch`;
    find(section, ".numbers").textContent = lines.map((_, i) => i + 1).join("\n");
    clearTimeout(timer);
    timer = setTimeout(async () => check(await workOf()), PAUSE);
  }

  /** As an edit, so that Undo brings back what it replaces. */
  function load(text: string): void {
    const focused = document.activeElement;
    box.focus({ preventScroll: true });
    box.select();
    if (document.activeElement !== box || !document.execCommand("insertText", false, text)) box.value = text;
    box.setSelectionRange(0, 0);
    find(section, ".editor").scrollTo(0, 0);
    if (focused instanceof HTMLElement) focused.focus();
    changed();
  }

  menu.append(...Object.keys(BUNDLED.specs).map((name) => new Option(name)));
  menu.onchange = () => load(BUNDLED.specs[menu.value]);
  box.oninput = changed;
  box.value = BUNDLED.specs[menu.value];
  changed();

  new Runner(section, engine, async () => {
    clearTimeout(timer);
    const work = await workOf();
    const line = await check(work);
    if (line === undefined) return work;
    const start = box.value.split("\n", Math.max(0, line - 1)).reduce((sum, { length }) => sum + length + 1, 0);
    box.setSelectionRange(start, start);
    box.focus();
    find(section, ".marker").scrollIntoView({ block: "nearest" });
    return undefined;
  });
  return { load, changed };
}
