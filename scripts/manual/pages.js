import { readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";

export const ROOT = join(import.meta.dirname, "..", "..");
export const MAIN = join(ROOT, "dist", "src", "cli", "main.js");
export const PAGES = ["README.md", ...globSync("docs/*.md", { cwd: ROOT }).sort()];
/** Where `npm run manual:outputs` runs the examples, and `npm run manual:pictures` finds their reports. */
export const WORK = join(ROOT, "results", "manual");

export function read(path) {
  return readFileSync(join(ROOT, path), "utf8");
}

/** The code blocks of one language on a page. */
export function blocksOf(page, language) {
  return [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
}
