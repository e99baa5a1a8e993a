import type { COLUMN_ROLES } from "../options.js";
import { isUnit, unitOf } from "../units.js";

export type Role = (typeof COLUMN_ROLES)[number];

/** A program's table, known by its header. All names are keys, as `headingOf` makes them. */
export interface TableFormat {
  readonly name: string;
  /** A header is this format's when it has all of these. */
  readonly signature: readonly string[];
  readonly columns: Partial<Record<Role, readonly string[]>>;
  /** The program always writes a track and a frame, so a table without them is not its table of tracks. */
  readonly tracked: boolean;
  /** A column that gives the unit of length in each row. */
  readonly unitColumn?: string;
  /** A column that gives the time in a table that has no other for it. */
  readonly timeIfNoOther?: string;
  /** Knows a row that gives the columns to further tracks, or one that starts a table of something else. */
  readonly section?: (cells: readonly string[]) => { readonly firstTrack: number } | "end" | undefined;
}

export interface Heading {
  readonly text: string;
  /** In lower case, without its unit, spaces or punctuation: `Position_X (µm)` has the key `positionx`. */
  readonly key: string;
  readonly unit?: string;
}

export function headingOf(text: string): Heading {
  const plain = text.slice(0, 200).normalize("NFKC").trim();
  const bracketed = /^(.+?)[([]([^()[\]]*)[)\]]$/.exec(plain);
  const suffixed = /^(.+)[\s_/]([^\s_/]+)$/.exec(plain);
  // `start_frame` is not a start in units of frames.
  const split = bracketed ?? (suffixed && isUnit(suffixed[2]) && !/^frames?$/i.test(suffixed[2]) ? suffixed : null);
  // Outside ASCII only Δ counts, so that the ° of `Track n°` may come in any code page.
  const key = (split?.[1] ?? plain)
    .toLowerCase()
    .replace(/[δ∆]/g, "d")
    .replace(/[^a-z0-9,;|\t]/g, "");
  return { text, key, unit: unitOf(split?.[2]) };
}
