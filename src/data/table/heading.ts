import type { COLUMN_ROLES } from "../options.js";
import type { Label } from "../tracks/spots.js";
import { isUnit, unitOf } from "../units.js";

export type Role = (typeof COLUMN_ROLES)[number];

/** A heading's key, as `headingOf` makes it, or its key and unit as in `time (pixel)`, or a pattern for its key. */
export type Name = string | RegExp;

type Names = Partial<Record<Role, readonly Name[]>>;

/** A program's table, known by its header. */
export interface TableFormat {
  readonly name: string;
  /** A header is this format's when it has all of these, and none of `never`. */
  readonly signature: readonly Name[];
  readonly never?: readonly Name[];
  readonly columns: Names;
  /** Columns that serve only in a table that has no other for their role. */
  readonly otherwise?: Names;
  /** The program always writes a track and a frame, so a table without them is not its table of tracks. */
  readonly tracked: boolean;
  /** A column that gives the unit of length in each row. */
  readonly unitColumn?: Name;
  /** A column that is true where the tracker filled the position in. */
  readonly filledColumn?: Name;
  /** A column that is 0 in the first spot of a track, and so shows where its ID is used again. */
  readonly parentColumn?: Name;
  readonly hasTrackInEachBlock?: boolean;
  /** Overrules what a heading would say of a pooled table. Null if it says nothing. */
  readonly labelKind?: (key: string) => Label["kind"] | null | undefined;
  /** Of a title, whether the rows under it are to be passed over. Undefined for any other row. */
  readonly startsAside?: (cells: readonly string[]) => boolean | undefined;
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

export function isAmong({ key, unit }: Heading, names: readonly Name[] = []): boolean {
  const withUnit = unit && `${key} (${unit})`;
  return names.some((name) => (typeof name === "string" ? name === key || name === withUnit : name.test(key)));
}
