import type { Study } from "../store/study.js";

/** A sentence on the units of every number. Only what the files state is claimed. */
export function unitsOf({ conditions }: Study): string {
  const sources = conditions.map(({ source }) => source);
  const units = new Set(sources.flatMap((source) => (source.kind === "measured" ? source.unit : null)));
  const steps = new Set(conditions.map(({ fitting }) => fitting.dt));
  const [[unit], [dt]] = [units, steps];
  const length = units.size === 1 && unit ? unit : "the data's own unit";
  return `Lengths are in ${length}, and times in the unit of dt${steps.size === 1 ? ` (one frame is ${dt})` : ""}.`;
}
