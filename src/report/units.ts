import { common, type Units } from "../data/stated-units.js";
import type { Source, Study } from "../store/study.js";

export function unitsOf(source: Source): Units & { readonly speed: string | null } {
  const { length, time } = source.kind === "measured" ? source.units : { length: null, time: null };
  return { length, time, speed: length && time && `${length}/${time}` };
}

/** A sentence on the units of every number in a study. */
export function unitsSentence({ conditions }: Study): string {
  const length = common(conditions.map(({ source }) => unitsOf(source).length)) ?? "the data's own unit";
  const time = common(conditions.map(({ source }) => unitsOf(source).time)) ?? "the unit of dt";
  const dt = common(conditions.map(({ fitting }) => fitting.dt));
  return `Lengths are in ${length}, and times in ${time}${dt === null ? "" : ` (one frame is ${dt})`}.`;
}
