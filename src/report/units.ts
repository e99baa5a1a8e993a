import { common, type Units } from "../data/stated-units.js";
import type { ParameterKind } from "../model/model.js";
import type { Source, Study } from "../study/study.js";

export type Dimension = "length" | "time" | "speed" | "rate" | "diffusion";

const DIMENSIONS: Partial<Record<ParameterKind, Dimension>> = {
  velocity: "speed",
  spread: "speed",
  rate: "rate",
  wander: "rate",
  diffusion: "diffusion",
  sigma: "length",
};

export function unitsOf(source: Source): Units {
  return source.kind === "measured" ? source.units : { length: null, time: null };
}

/** Such as `µm/s`. Where the data do not name a unit, its dimension stands in: `length/time units`. */
export function unitOf(dimension: Dimension, units: Units): string {
  const [length, time] = [units.length ?? "length", units.time ?? "time"];
  const name = { length, time, speed: `${length}/${time}`, rate: `1/${time}`, diffusion: `${length}²/${time}` };
  const lacksLength = units.length === null && dimension !== "time" && dimension !== "rate";
  const lacksTime = units.time === null && dimension !== "length";
  return lacksLength || lacksTime ? `${name[dimension]} units` : name[dimension];
}

/** Empty for a pure number, such as a probability. */
export function parameterUnit(kind: ParameterKind, units: Units): string {
  const dimension = DIMENSIONS[kind];
  return dimension ? unitOf(dimension, units) : "";
}

/** A heading for a column or an axis, such as `velocity (µm/s)`. */
export function withUnit(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}

/** A sentence on the units of every number in a study. */
export function unitsSentence({ conditions }: Study): string {
  const length = common(conditions.map(({ source }) => unitsOf(source).length));
  const time = common(conditions.map(({ source }) => unitsOf(source).time));
  const dt = common(conditions.map(({ fitting }) => fitting.dt));
  const own = conditions.some(({ source }) => source.kind === "measured")
    ? "the data's own unit"
    : "the spec's own unit";
  const frame = dt === null ? "" : ` (one frame is ${dt}${time ? ` ${time}` : ""})`;
  return `Lengths are in ${length ?? own}, and times in ${time ?? "the unit of dt"}${frame}.`;
}
