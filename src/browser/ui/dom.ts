import type { Markup } from "../../report/html.js";

/** Users' text reaches the page only through `html`, which escapes it, or as `textContent`. */
export function show(element: Element, markup: Markup): void {
  element.innerHTML = markup.source;
}

export function find<Found extends HTMLElement = HTMLElement>(within: ParentNode, selector: string): Found {
  const found = within.querySelector<Found>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

export function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // The browser reads it only once the user has said where to save it.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}
