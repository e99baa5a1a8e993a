// Groups can be compared only if their files measure length and time alike.

import { InputError } from "../../common/errors.js";
import { quantity } from "../../common/words.js";
import { isSameInterval, statedInterval } from "../stated-units.js";
import type { FileSummary } from "../summary.js";
import type { Sample } from "./sample-sheet.js";

/** A file that has been read, with its row if a sheet named it. */
export interface Member {
  readonly summary: FileSummary;
  readonly place: string;
  readonly row?: Sample;
}

/** Files that state different units must not share a scale, or lack one. Returns what is in doubt. */
export function checkLengths(members: readonly Member[], scale = 1): string[] {
  const scaleOf = ({ row }: Member): number => row?.scale ?? scale;
  const stating = members.filter(({ summary }) => summary.spaceUnit !== null);
  for (const member of stating) {
    const { name, spaceUnit } = member.summary;
    const other = stating.find((one) => scaleOf(one) === scaleOf(member)) ?? member;
    if (other.summary.spaceUnit === spaceUnit) continue;
    throw new InputError(
      member.place,
      `the lengths of ${name} are in ${spaceUnit}, but those of ${other.summary.name} are in ` +
        `${other.summary.spaceUnit}. Bring them to one unit with a column "scale" in ${sheetOf(member)}.`,
    );
  }
  const silent = members.find(({ summary, row }) => summary.spaceUnit === null && row?.scale === undefined);
  const stated = stating.find(({ row }) => row?.scale === undefined);
  if (!silent || !stated) return [];
  return [
    `${silent.summary.name} states no unit of length, and is taken to be in ${stated.summary.spaceUnit} ` +
      `like ${stated.summary.name}. If it is not, give it a "scale" in ${sheetOf(silent)}.`,
  ];
}

/** Each file's frame interval: its row's, or else the user's, or else the one that all the files state. */
export function intervalsOf(members: readonly Member[], dt: number | undefined): number[] {
  const others = members.filter(({ row }) => row?.dt === undefined);
  const stating = others.flatMap((member) => {
    const stated = statedInterval(member.summary);
    return stated ? [{ member, ...stated, shown: quantity(stated.dt, stated.unit) }] : [];
  });
  const [first] = stating;
  const odd = stating.find((one) => !isSameInterval(one.dt, first.dt));
  if (odd) {
    throw new InputError(
      odd.member.place,
      `the frame interval of ${odd.member.summary.name} is ${odd.shown}, but that of ${first.member.summary.name} is ` +
        `${first.shown}. Give each file its own in a column "dt" in ${sheetOf(odd.member)}.`,
    );
  }
  const silent = others.find(({ summary }) => summary.frameInterval === null);
  if (silent && dt === undefined) {
    const remedy = `Give the time between frames, as in --dt ${quantity(first?.dt ?? 0.3)}, or in a column "dt" in ${sheetOf(silent)}.`;
    const file = silent.place === silent.summary.name ? "this file" : silent.summary.name;
    throw new InputError(silent.place, `${file} does not state its frame interval. ${remedy}`);
  }
  // Intervals that were worked out from rounded times differ in their last digits, so all take the middle one.
  const usual = stating.map((one) => one.dt).sort((a, b) => a - b)[stating.length >> 1];
  return members.map(({ row }) => row?.dt ?? dt ?? Number(usual.toPrecision(6)));
}

function sheetOf({ row }: Member): string {
  return row ? "the sample sheet" : "a sample sheet (--samples)";
}
