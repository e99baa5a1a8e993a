import { ANALYSIS_FLAGS, analysisFrom } from "../../analysis/flags.js";
import { messageOf } from "../../common/errors.js";
import { dataFlags } from "../../data/flags.js";
import { html } from "../../report/html.js";
import { analysisOf } from "../experiment.js";
import type { Flags } from "../work.js";
import { BUNDLED, startEngine } from "./bundled.js";
import { find, show } from "./dom.js";
import { named } from "./dropped.js";
import { FileList } from "./file-list.js";
import { Runner } from "./runner.js";

/** Brings `#analyse` to life, and returns its files. */
export function analysePart(section: HTMLElement, onChange: () => void): FileList {
  const engine = startEngine();
  const form = find<HTMLFormElement>(section, "form");
  const chooser = find<HTMLInputElement>(section, "[type=file]");
  const reference = find<HTMLSelectElement>(section, ".reference select");
  const flags = flagForm(find(section, ".flags"), () => files.refresh());

  const files = new FileList(find(section, ".files"), engine, flags, () => {
    const { rows, members, omissions } = files;
    const groups = [...new Set(members.flatMap(({ typed }) => typed.group ?? []))];
    const chosen = reference.dataset.chosen;
    reference.replaceChildren(...groups.map((group) => new Option(group, group, false, group === chosen)));
    find(section, ".reference").hidden = groups.length < 2;
    find(section, ".grouping").hidden = members.length < 2 || members.some(({ samples }) => samples);
    find(section, ".example").hidden = rows.length > 0;
    if (rows.length === 0) find(section, ".about-example").hidden = true;
    find(section, ".about-flags").hidden = !rows.some(({ isRefused }) => isRefused);
    find(section, ".clear").hidden = rows.length === 0;
    show(find(section, ".omissions"), html`${omissions.map((words) => html`<p class="notice">${words}</p>`)}`);
    runner.outdate();
    onChange();
  });
  reference.onchange = () => Object.assign(reference.dataset, { chosen: reference.value });
  chooser.onchange = () => {
    files.add(Array.from(chooser.files ?? [], (file) => named(file)));
    // The same file can then be chosen again, once it has been mended.
    chooser.value = "";
  };
  find(section, ".example").onclick = () => {
    files.add(Object.entries(BUNDLED.example).map(([name, text]) => [name, new Blob([text])]));
    void files.settled.then(() => find(section, ".about-example").removeAttribute("hidden"));
    form.requestSubmit();
  };
  find(section, ".clear").onclick = () => {
    files.remove(files.rows);
    chooser.focus();
  };

  const runner = new Runner(section, engine, async () => {
    await files.settled;
    if (find(section, ".flags").querySelector(":invalid")) find<HTMLDetailsElement>(section, ".more").open = true;
    if (!form.reportValidity())
      throw new Error("Fill in the marked fields. A number takes a decimal point, as in 0.25.");
    if (files.members.length > 0) return analysisOf(files.members, flags(), reference.value);
    throw new Error("There are no tracks to analyse. Add a file of them, or try the example.");
  });
  return files;
}

/** A field for each flag of the command. Returns what reads those that are filled in and right. */
function flagForm(element: HTMLElement, onChange: () => void): () => Flags {
  const fields = Object.entries({ ...ANALYSIS_FLAGS, ...dataFlags("auto") }).map(
    ([flag, { describe }]) => html`<label for="flag-${flag}"><code>--${flag}</code></label>
<input id="flag-${flag}" name="${flag}" aria-describedby="about-${flag}" autocomplete="off" spellcheck="false">
<div class="note" id="about-${flag}">${describe}. <span class="refusal" role="alert"></span></div>`,
  );
  show(element, html`${fields}`);
  const inputs = [...element.querySelectorAll("input")];
  for (const input of inputs) {
    input.onchange = () => {
      try {
        analysisFrom({ [input.name]: input.value.trim() || undefined });
        input.setCustomValidity("");
      } catch (error) {
        input.setCustomValidity(messageOf(error));
      }
      find(element, `#about-${input.name} .refusal`).textContent = input.validationMessage;
      onChange();
    };
  }
  return () =>
    Object.fromEntries(
      inputs.flatMap(({ name, value, validity }) => (value.trim() && validity.valid ? [[name, value.trim()]] : [])),
    );
}
