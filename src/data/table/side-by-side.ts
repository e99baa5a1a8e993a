// A spreadsheet's habit: each track has columns of its own, and may share one of frames with the others.

import { type Heading, headingOf, type Role } from "./heading.js";

export interface TrackColumns {
  /** The number in its headings, or else its place from 1. */
  readonly name: string;
  readonly columns: ReadonlyMap<Role, number>;
  /** Its unit of length, if a heading gives one. */
  readonly unit?: string;
  readonly isNumbered: boolean;
}

/** A heading, parted from the number that says whose it is. */
interface Numbered {
  readonly column: number;
  readonly role: Role;
  readonly stem: Heading;
  readonly number?: string;
  /** As in `x1`, and unlike the `x.1` or `x_1` that a program makes of a name that comes again. */
  readonly isJoined: boolean;
}

/** As in `x.1`, `X_2`, `x (µm) 3`, `x4` or `x5 (µm)`, and in `Track 6 x`. */
const NUMBER_LAST = /^(?<stem>.*?[^\d\s._])(?<joint>[\s._]*(?:track[\s._]*)?)(?<number>\d+)(?<unit>\s*[([].*[)\]])?$/i;
const NUMBER_FIRST =
  /^(?:track|particle|trajectory|cargo|spot)[\s._#]*(?<number>\d+)(?<joint>[\s._:-]*)(?<stem>\D.*)$/i;

/** Each track's columns, or undefined if the header is not of this kind. */
export function sideBySide(
  cells: readonly string[],
  roleOf: (stem: Heading, column: number) => Role | undefined,
): TrackColumns[] | undefined {
  const all = cells.flatMap((cell, column): Numbered[] => {
    const text = cell.slice(0, 200);
    const { stem = text, joint, number, unit = "" } = (NUMBER_FIRST.exec(text) ?? NUMBER_LAST.exec(text))?.groups ?? {};
    const heading = headingOf(stem + unit);
    const role = roleOf(heading, column);
    return role ? [{ column, role, stem: heading, number, isJoined: joint === "" }] : [];
  });
  const having = (role: Role): Numbered[] => all.filter((one) => one.role === role);
  const values = having("x").length > 0 ? having("x") : having("dx");
  if (!areTracks(values) || ![0, values.length].includes(having("track").length)) return undefined;

  const isNumbered = new Set(values.flatMap(({ number }) => number ?? [])).size === values.length;
  const candidates = (["track", "frame", "t", "y", "z"] as const).map(having);
  return values.map((value, i) => {
    const companions = candidates.flatMap((some) => companionOf(value, i, values.length, some) ?? []);
    return {
      name: (isNumbered && value.number) || String(i + 1),
      columns: new Map([value, ...companions].map(({ role, column }) => [role, column])),
      unit: value.stem.unit,
      isNumbered: value.number !== undefined,
    };
  });
}

/** `x (px)` beside `x (µm)` is one track twice, and `x` beside `x0` or `x1` is a track and something else. */
function areTracks(values: readonly Numbered[]): boolean {
  const [first] = values;
  if (!first || values.some(({ stem }) => stem.key !== first.stem.key || stem.unit !== first.stem.unit)) return false;
  const plain = values.filter(({ number }) => number === undefined).length;
  if (plain !== 1) return true;
  // Excel renames a repeated heading as `x2`, `x3`, and so on.
  return values.length > 1 && values.every(({ isJoined, number }, i) => !isJoined || number === String(i + 1));
}

/** The column of another role that belongs to the `place`th of `count` tracks. */
function companionOf(value: Numbered, place: number, count: number, some: readonly Numbered[]): Numbered | undefined {
  const namesake = value.number === undefined ? undefined : some.find(({ number }) => number === value.number);
  if (some.length === count) return value.isJoined ? (namesake ?? some[place]) : some[place];
  const isClock = some[0]?.role === "frame" || some[0]?.role === "t";
  // Several tracks may share each of a few clocks, which then stands to their left.
  if (isClock) return some.findLast(({ column }) => column < value.column) ?? some[0];
  return value.isJoined ? namesake : undefined;
}
