import { printable } from "../common/words.js";

/** Each unit under one spelling, with the ways that programs write it. Times come with their size in seconds. */
const UNITS: readonly (readonly [name: string, spellings: RegExp, seconds?: number])[] = [
  ["nm", /^(nm|nanomet(er|re)s?)$/],
  ["µm", /^([uµμ]m|microns?|micromet(er|re)s?)$/],
  ["mm", /^(mm|millimet(er|re)s?)$/],
  ["pixel", /^(px|pix|pixels?)$/],
  ["frame", /^frames?$/],
  ["µs", /^([uµμ]s|[uµμ]sec|microseconds?)$/, 1e-6],
  ["ms", /^(ms|msec|milliseconds?)$/, 1e-3],
  ["s", /^(s|secs?|seconds?)$/, 1],
  ["min", /^(mins?|minutes?)$/, 60],
  ["h", /^(h|hrs?|hours?)$/, 3600],
];

function find(unit: string): (typeof UNITS)[number] | undefined {
  return UNITS.find(([, spellings]) => spellings.test(unit.toLowerCase()));
}

export function isUnit(text: string): boolean {
  return find(text) !== undefined;
}

/** `(micron)` becomes `µm`. An unknown unit stays as written, and a blank one is none. */
export function unitOf(text = ""): string | undefined {
  const bare = text.replace(/[()[\]]/g, "").trim();
  return find(bare)?.[0] ?? (printable(bare) || undefined);
}

export function secondsIn(unit: string | null | undefined): number | undefined {
  return unit ? find(unit)?.[2] : undefined;
}
