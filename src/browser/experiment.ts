// From the files in the page, and what was typed beside them, to the flags and the sample sheet of `vjump analyse`.

import { type Cell, csvBlob } from "../common/csv.js";
import { InputError } from "../common/errors.js";
import { refuseLookalike, type Sample } from "../data/experiment/sample-sheet.js";
import { isSameInterval, statedInterval } from "../data/stated-units.js";
import type { FileSummary } from "../data/summary.js";
import type { Flags, Work } from "./work.js";

export type Field = "group" | "dt" | "scale";

/** A file of tracks that has been read. Its path is the summary's name. */
export interface Member {
  readonly blob: Blob;
  readonly summary: FileSummary;
  /** The rows that name it, where there is a sample sheet. A workbook may have one for each of its sheets. */
  readonly samples?: readonly Sample[];
  /** In seconds and µm. A field that is blank, or is not asked, is left out. */
  readonly typed: Partial<Record<Field, string>>;
}

/** The units of length that need no asking, in µm. */
const MICRONS_IN = new Map<string | null, number>([
  ["nm", 1e-3],
  ["µm", 1],
  ["mm", 1e3],
]);

/** Whether the page is to bring every file to µm. It must once their units differ, or one has a pixel size. */
function isConverted(members: readonly Member[], flags: Flags): boolean {
  const isGiven = Boolean(flags.scale) || members.some(({ samples }) => samples?.[0].scale);
  const units = new Set(members.flatMap(({ summary }) => summary.spaceUnit ?? []));
  return !isGiven && (units.size > 1 || members.some(({ typed }) => typed.scale));
}

/** What to ask of each file, and whether it must be answered. What a file, a sheet or a flag gives is not asked. */
export function fieldsOf(members: readonly Member[], flags: Flags): Partial<Record<Field, "required" | "optional">>[] {
  const need = (isNeeded: boolean) => (isNeeded ? ("required" as const) : ("optional" as const));
  const [group, scale] = [members.some(({ typed }) => typed.group), isConverted(members, flags)].map(need);
  // An interval with no unit serves only among its like. Beside seconds it might be milliseconds.
  const unitOfTime = members.every(({ summary }) => statedInterval(summary)?.unit === null) ? null : "s";
  return members.map(({ summary, samples = [] }) => ({
    ...(samples.length === 0 && members.length > 1 && { group }),
    ...(statedInterval(summary)?.unit !== unitOfTime && !flags.dt && !samples[0]?.dt && { dt: need(true) }),
    ...(!MICRONS_IN.has(summary.spaceUnit) && !flags.scale && !samples[0]?.scale && { scale }),
  }));
}

/**
 * The path among `paths` that each row of a sheet names, if exactly one is meant. A browser tells only as much of a path
 * as was dropped, so paths are compared from their ends.
 */
export function pathsOf(samples: readonly Sample[], paths: readonly string[]): (string | undefined)[] {
  const endsWith = (path: string, end: string): boolean => `/${path}`.endsWith(`/${end}`);
  const found = samples.map(({ file }) => {
    const written = file.replaceAll("\\", "/").replace(/^(\.+\/)+/, "");
    const alike = paths.filter((path) => endsWith(path, written) || endsWith(written, path));
    return paths.includes(written) ? written : alike.length === 1 ? alike[0] : undefined;
  });
  // A lone cell.csv is neither control/cell.csv nor drug/cell.csv.
  const isShared = (path?: string): boolean =>
    new Set(samples.filter((_, i) => found[i] === path).map(({ file }) => file)).size > 1;
  return found.map((path) => (isShared(path) ? undefined : path));
}

/** @param reference the group to compare the others with */
export async function analysisOf(members: readonly Member[], given: Flags, reference?: string): Promise<Work> {
  // In a folder of their own, no name can be taken for a flag, a formula or a file of the page's.
  const pathOf = ({ summary }: Member): string => `data/${summary.name}`;
  const inputs = new Map(members.map((member) => [pathOf(member), member.blob]));
  const { flags, dts, scales } = calibrationOf(members, given);
  const work = { command: "analyse", name: "tracks", inputs } as const;
  const isGrouped = members.some(({ samples, typed }) => samples || typed.group);
  if (!isGrouped && !dts && !scales) {
    const stem = members[0].summary.name.replace(/^.*\/|(\.[^./]*)?(\.gz)?$/gis, "");
    return { ...work, name: members.length === 1 ? stem : work.name, files: [...inputs.keys()], flags };
  }

  const pooled = !isGrouped && members.find(({ summary }) => summary.pooled);
  if (pooled) {
    const cause =
      "this table holds several movies, and its frame interval or pixel size is not that of the other files";
    throw new InputError(
      pooled.summary.name,
      `${cause}. Analyse it apart, or give it a group to make it one replicate.`,
    );
  }
  // The sheet would be refused too, but at a line that the user has never seen.
  const groups: Parameters<typeof refuseLookalike>[1] = new Map();
  for (const { typed, summary } of members)
    if (typed.group) refuseLookalike({ group: typed.group, place: summary.name }, groups);
  const rows = members.flatMap((member, m) =>
    (member.samples ?? [undefined]).map((sample): Record<string, Cell | undefined> => {
      const { group = member.typed.group ?? "all", replicate, dt = dts?.[m], scale = scales?.[m] } = sample ?? {};
      const [origin_x, origin_y] = sample?.origin ?? [];
      return { file: pathOf(member), group, replicate, dt, scale, origin_x, origin_y, sheet: sample?.sheet };
    }),
  );
  rows.sort((a, b) => Number(b.group === reference) - Number(a.group === reference));
  const columns = Object.keys(rows[0]).filter((column) => rows.some((row) => row[column] !== undefined));
  inputs.set(
    "samples.csv",
    await csvBlob([columns, ...rows.map((row) => columns.map((column) => row[column] ?? null))]),
  );
  // The command names the results of a sheet after its folder.
  const folders = new Set(members.map(({ summary }) => /^[^/]+(?=\/)/.exec(summary.name)?.[0]));
  const [name = work.name] = folders.size === 1 ? folders : [];
  return { ...work, name, files: [], flags: { samples: "samples.csv", ...flags } };
}

/** A frame interval or a pixel size that all files share is a flag. Otherwise each file has its own. */
function calibrationOf(members: readonly Member[], given: Flags): { flags: Flags; dts?: number[]; scales?: number[] } {
  const flags: Record<string, string> = {};
  const isShared = (values: readonly number[]): boolean => new Set(values).size === 1;
  let [dts, scales]: (number[] | undefined)[] = [];

  if (!given.dt && !members.some(({ samples }) => samples?.[0].dt)) {
    const stated = members.flatMap(({ summary }) => statedInterval(summary)?.dt ?? []);
    const agree = stated.every((dt) => isSameInterval(dt, stated[0]));
    const isTyped = members.some(({ typed }) => typed.dt);
    const own = members.map(({ summary, typed }) => Number(typed.dt ?? statedInterval(summary)?.dt.toPrecision(6)));
    if (isTyped && agree && isShared(own)) flags.dt = String(own[0]);
    else if (isTyped || !agree) dts = own;
    if (isTyped) flags["time-unit"] = "s";
  }
  if (isConverted(members, given)) {
    const own = members.map(({ summary, typed }) => MICRONS_IN.get(summary.spaceUnit) ?? Number(typed.scale));
    if (isShared(own)) flags.scale = String(own[0]);
    else scales = own;
    flags["length-unit"] = "µm";
  }
  return { flags: { ...flags, ...given }, dts, scales };
}
