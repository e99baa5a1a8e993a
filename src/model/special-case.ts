import { estimated, GLOBAL_KINDS, isEstimated, type Model, type Parameter, valueIn } from "./model.js";
import { embed } from "./nesting.js";
import { knownBounds } from "./priors.js";
import { Random } from "./random.js";
import { Space } from "./space.js";

type Range = readonly [low: number, high: number];

/** Stands for a bound that the data will set. */
export const FAR = 1e30;
/** Where the models name their states alike, the first try succeeds. */
const TRIES = 200;

/**
 * Whether `simpler` is a special case of `richer`, as far as can be told without data: some typical motion of the one
 * is also a motion of the other. So their priors need only overlap, as `positive` and `[0, 4000]` do.
 */
export function isSpecialCase(simpler: Model, richer: Model, dt: number): boolean {
  const wide = spaceWith(richer, dt);
  for (let attempt = 0; attempt < (simpler.parameters.some(isEstimated) ? TRIES : 1); attempt++) {
    const random = new Random("special case", attempt);
    const narrow = spaceWith(simpler, dt, (parameter) => {
      const [low, high] = finiteBounds(parameter, dt);
      const overlaps = estimated(richer).flatMap((other) => {
        const [from, to] = finiteBounds(other, dt);
        const range: Range = [Math.max(low, from), Math.min(high, to)];
        return other.kind === parameter.kind && range[0] < range[1] ? { name: other.name, range } : [];
      });
      const namesake = attempt === 0 ? overlaps.find(({ name }) => name === parameter.name) : undefined;
      return (namesake ?? overlaps[Math.floor(random.uniform() * overlaps.length)])?.range ?? [low, high];
    });
    const cube = narrow.parameters.map(() => random.between(0.05, 0.95));
    const motion = narrow.maker.make(narrow.at(cube));
    if (embed(motion, wide)) return true;

    // A model of one state is the limit of one that has such a state, and ever more seldom leaves it.
    const canStayIn = (state: number): boolean =>
      wide.parameters.some((one) => one.kind === "rate" && one.state === state) &&
      (["velocity", "diffusion", "spread", "wander", ...GLOBAL_KINDS] as const).every((kind) => {
        const own = richer.parameters.find((one) => one.kind === kind && [state, -1].includes(one.state));
        const [low, high] = own ? finiteBounds(own, dt) : [0, 0];
        const value = valueIn(motion, { kind, state: 0, to: -1 });
        return (value >= low || (kind === "wander" && value === 0)) && value <= high;
      });
    if (simpler.states.length === 1 && richer.states.some((_, state) => canStayIn(state))) return true;
  }
  return false;
}

/** A model's space without data. */
export function spaceWith(model: Model, dt: number, rangeOf = (one: Parameter): Range => finiteBounds(one, dt)): Space {
  const parameters = model.parameters.map((one) => (isEstimated(one) ? { ...one, value: rangeOf(one) } : one));
  return new Space({ ...model, parameters }, { lowest: 0, highest: 0, largest: 1 / FAR, dt });
}

export function finiteBounds(parameter: Parameter, dt: number): Range {
  const [low, high] = knownBounds(parameter, dt);
  return [Math.max(low, -FAR), Math.min(high, FAR)];
}
