// What both parts of the page share: the buttons that start and stop, the progress, and the results.

import { BACKENDS } from "../../../kernels/backend.js";
import { messageOf } from "../../common/errors.js";
import { fileSafe } from "../../common/file-safe.js";
import { html } from "../../report/html.js";
import { bullets } from "../../report/page/blocks.js";
import type { Work } from "../work.js";
import type { News, Outcome } from "../worker/session.js";
import type { Engine } from "./bundled.js";
import { find, save, show } from "./dom.js";

const WHOLE = "A zip file with the report, the tables, the input, and the command that does the same.";
const PARTIAL = "A zip file with the fits so far, the input, and the command that finishes them.";

export class Runner {
  private readonly form: HTMLFormElement;
  private readonly warnings = new Set<string>();
  private isRunning = false;
  private isUnsaved = false;

  /** @param workOf gives nothing where it has shown the user what is missing */
  constructor(
    private readonly section: HTMLElement,
    private readonly engine: Engine,
    private readonly workOf: () => Promise<Work | undefined>,
  ) {
    this.form = find(section, "form");
    for (const id of ["controls", "output"])
      find(section, `.${id}`).append(find<HTMLTemplateElement>(document, `#${id}`).content.cloneNode(true));
    this.form.onsubmit = (event) => {
      event.preventDefault();
      if (!this.isRunning) void this.run();
    };
    this.part("stop").onclick = () => {
      this.part("step").textContent = "Stopping.";
      void engine.call("stop", undefined);
    };
    find(this.form, "fieldset").oninput = () => this.outdate();
    addEventListener("beforeunload", (event) => {
      if (this.isRunning || this.isUnsaved) event.preventDefault();
    });
  }

  /** Says that the results no longer belong to what the form shows. */
  outdate(): void {
    this.part("outdated").hidden = false;
  }

  private part<Part extends HTMLElement>(name: string): Part {
    return find<Part>(this.section, `.${name}`);
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    this.part("fault").textContent = "";
    try {
      const given = await this.workOf();
      if (!given) return;
      const work = {
        ...given,
        backend: BACKENDS.find((name) => name === this.part<HTMLSelectElement>("backend").value),
      };
      this.setBusy(true);
      this.finish(work, await this.engine.call("run", work, (news) => this.hear(news)));
    } catch (error) {
      this.part("step").textContent = "";
      this.part("fault").textContent = messageOf(error);
    } finally {
      this.isRunning = false;
      this.setBusy(false);
    }
  }

  private setBusy(isBusy: boolean): void {
    const [start, stop] = [this.part<HTMLButtonElement>("start"), this.part("stop")];
    // A control that is disabled or hidden would drop the keyboard's place.
    const next = isBusy ? stop : document.activeElement === stop && start;
    for (const control of [
      find<HTMLFieldSetElement>(this.form, "fieldset"),
      start,
      this.part<HTMLSelectElement>("backend"),
    ])
      control.disabled = isBusy;
    stop.hidden = !isBusy;
    this.part("progress").hidden = !isBusy;
    this.part("counts").replaceChildren();
    if (next) next.focus({ preventScroll: !isBusy });
  }

  private hear({ begun, step, progress, device, warning, table }: News): void {
    const bar = find<HTMLProgressElement>(this.section, "progress");
    if (begun) {
      this.warnings.clear();
      this.isUnsaved = false;
      this.part("outdated").hidden = true;
      for (const name of ["device", "warnings", "frequencies", "results"]) this.part(name).replaceChildren();
    }
    if (step) this.part("step").textContent = `${step}.`;
    if (step) bar.removeAttribute("value");
    if (step || progress) this.part("counts").textContent = progress?.text ?? "";
    if (progress?.share) bar.value = progress.share;
    if (device) this.part("device").textContent = `The fits are made by ${device}.`;
    if (warning) show(this.part("warnings"), bullets([...this.warnings.add(warning)]));
    if (table) this.part("frequencies").innerHTML = table;
  }

  private finish({ name }: Work, { words, command, report, files }: Outcome): void {
    this.part("step").textContent = words;
    if (!files) return;
    this.isUnsaved = true;
    const results = this.part("results");
    show(
      results,
      html`<div class="saving"><p class="all"><button type="button" class="primary" value="">Download everything</button>
<span class="note">${report ? WHOLE : PARTIAL}</span></p>
${files.length > 0 && html`<p class="singly"><span class="note">Or one file:</span> ${files.map((file) => html`<button type="button" value="${file}">${file}</button> `)}</p>`}
<details><summary>The equivalent command</summary><pre>${command}</pre></details></div>`,
    );
    for (const button of results.querySelectorAll("button")) button.onclick = () => this.download(name, button);
    if (report) results.append(frameOf(report));
    if (report && document.activeElement === this.part("stop")) this.part("controls").scrollIntoView();
  }

  private async download(name: string, button: HTMLButtonElement): Promise<void> {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    try {
      save(await this.engine.call("download", button.value), button.value || `${fileSafe(name, 60)}.zip`);
      if (!button.value) this.isUnsaved = false;
    } catch (error) {
      this.part("fault").textContent = messageOf(error);
    }
    button.ariaBusy = null;
  }
}

/** The report as the command writes it, in a frame as tall as it is, so that only the page scrolls. */
function frameOf(report: string): HTMLIFrameElement {
  const frame = Object.assign(document.createElement("iframe"), { title: "Report", srcdoc: report });
  frame.onload = () => {
    const body = frame.contentDocument?.body;
    if (!body) return;
    body.style.cssText = "display: flow-root; padding: 0";
    new ResizeObserver(() => frame.style.setProperty("height", `${body.offsetHeight + 1}px`)).observe(body);
  };
  return frame;
}
