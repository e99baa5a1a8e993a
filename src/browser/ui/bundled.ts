import { Thread } from "../calls.js";
import type { Services } from "../worker/main.js";
import { find } from "./dom.js";

/** What scripts/build-page.js puts in the page. The files are texts, by name. */
export const BUNDLED: {
  readonly worker: string;
  readonly example: Readonly<Record<string, string>>;
  readonly specs: Readonly<Record<string, string>>;
} = JSON.parse(find(document, "#bundled").textContent);

export type Engine = Thread<Services>;

export function startEngine(): Engine {
  const script = new Blob([BUNDLED.worker], { type: "text/javascript" });
  const engine: Engine = new Thread(script);
  // If it has not started, each later call says so.
  engine.call("begin", script).catch(() => {});
  return engine;
}
