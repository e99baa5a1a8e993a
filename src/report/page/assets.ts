import { Markup } from "../html.js";

export const STYLE = new Markup(`
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 900px; margin: 0 auto; padding: 24px; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.7em; }
h2 { margin-top: 2em; padding-bottom: 4px; border-bottom: 1px solid #d8dde3; }
h3 { margin: 0; font-size: 1em; color: #566170; }
ul { margin: 6px 0; padding-left: 22px; }
.conclusion { margin: 16px 0; padding: 14px 20px; background: #f2f6fa; border-left: 4px solid #0072b2; }
.headline { margin: 0 0 6px; font-size: 1.25em; font-weight: 600; }
.unsuited { margin: 16px 0 0; padding: 12px 20px; background: #fdeee6; border-left: 4px solid #b8430a; }
.unsuited + .conclusion { margin-top: 0; }
.doubts, .notice { margin: 10px 0 0; padding: 8px 14px; background: #fff6e5; border-left: 4px solid #e69f00; font-size: 0.92em; }
.note { margin: 4px 0; color: #566170; font-size: 0.88em; }
figure { margin: 28px 0; }
figcaption { display: flex; justify-content: space-between; align-items: baseline; gap: 12px; margin-bottom: 6px; }
.picture { overflow-x: auto; }
.picture > svg { display: block; width: 100%; min-width: 660px; height: auto; }
[data-plot="plane"] .picture > svg { min-width: 0; }
[data-plot="network"] .picture > svg { width: auto; min-width: 0; max-width: 100%; margin: 0 auto; }
.scroll { max-height: 560px; overflow: auto; }
table { border-collapse: collapse; font-size: 0.9em; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 3px 8px; text-align: left; vertical-align: top; border-bottom: 1px solid #e6e9ed; }
.dense { font-size: 0.76em; }
.dense th, .dense td { padding: 3px 5px; }
th { position: sticky; top: 0; vertical-align: bottom; background: #fff; border-bottom-color: #1c2430; }
.number { text-align: right; }
td.number, td.brief { white-space: nowrap; }
.save { white-space: nowrap; }
button { padding: 1px 8px; font: inherit; font-size: 0.78em; color: #566170; background: none; border: 1px solid #c5ccd4; border-radius: 4px; cursor: pointer; }
summary { margin: 12px 0; font-weight: 600; cursor: pointer; }
@media (max-width: 700px) { body { padding: 12px; } .conclusion, .unsuited { padding: 10px 12px; } :not([data-plot="plane"], [data-plot="network"]) > .picture + .note::before { content: "Scroll sideways for the whole plot. "; } }
@media print { .save { display: none; } .picture > svg { min-width: 0; } .scroll { max-height: none; } }
`);

/** Saves a table's text, or the plot beside the button. The page needs no script to be read. */
export const SCRIPT = new Markup(`
document.addEventListener("click", ({ target }) => {
  if (!target.matches("button[data-name]")) return;
  const text = target.dataset.text ?? new XMLSerializer().serializeToString(target.closest("figure").querySelector("svg"));
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(document.createElement("a"), { href, download: target.dataset.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
});
`);
