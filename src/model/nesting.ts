import type { Motion } from "../../kernels/motion.js";
import { stationary } from "../../kernels/stationary.js";
import { GLOBAL_KINDS, type Parameter, valueIn } from "./model.js";
import type { Space } from "./space.js";

/**
 * The θ at which `space`'s model is the same process as `motion`, if there is one. States are matched by what they
 * do, whatever their names; any that are left over are never entered. So a model needs no `extends` to be nested.
 * A prior on the log of `wander` cannot reach 0, so its lower bound stands for 0, and the process is then not quite the same.
 */
export function embed(motion: Motion, space: Space): Float64Array | undefined {
  const start = stationary(motion);
  if (!start) return undefined;
  const visited = [...start.keys()].filter((s) => start[s] > 0);
  const n = space.model.states.length;

  const listed = new Set(space.model.parameters.flatMap(({ state, to }) => (to < 0 ? [] : state * n + to)));
  const canSwitch = (s: number, u: number, from: number, to: number): boolean =>
    listed.has(s * n + u) || motion.transitions[from * start.length + to] === 0;

  /** @param sources [n] which of `motion`'s states each of the model's stands for, or −1 */
  function search(sources: number[], placed: number): Float64Array | undefined {
    if (!space.model.parameters.every((parameter) => allows(space, parameter, wanted(motion, sources, parameter)))) {
      return undefined;
    }
    if (!sources.every((from, s) => sources.every((to, u) => from < 0 || to < 0 || canSwitch(s, u, from, to))))
      return undefined;
    if (placed === visited.length) return confirm(motion, sources, space);
    for (let shift = 0; shift < n; shift++) {
      const state = (visited[placed] + shift) % n;
      const theta = sources[state] < 0 ? search(sources.with(state, visited[placed]), placed + 1) : undefined;
      if (theta) return theta;
    }
    return undefined;
  }
  return search(new Array(n).fill(-1), 0);
}

/** The value that a parameter must take, or NaN while it is free. */
function wanted(motion: Motion, sources: number[], { kind, state, to }: Parameter): number {
  if ((state >= 0 && sources[state] < 0) || (to >= 0 && sources[to] < 0)) return Number.NaN;
  return valueIn(motion, { kind, state: sources[state], to: sources[to] });
}

function allows(space: Space, parameter: Parameter, value: number): boolean {
  if (Number.isNaN(value) || parameter.value === "rest") return true;
  if (typeof parameter.value === "number") return same(parameter.value, value);
  const i = (space.parameters as Parameter[]).indexOf(parameter);
  return (value >= space.low[i] || (parameter.kind === "wander" && value === 0)) && value <= space.high[i];
}

/** Builds θ from a full matching, and checks all that the model leaves unsaid: unlisted parameters, `rest`, orders. */
function confirm(motion: Motion, sources: number[], space: Space): Float64Array | undefined {
  const theta = Float64Array.from(space.parameters, (parameter, i) => {
    const leadsAway = parameter.to >= 0 && sources[parameter.state] >= 0 && sources[parameter.to] < 0;
    const isEmpty = parameter.kind === "share" && sources[parameter.state] < 0;
    const value = leadsAway || isEmpty ? 0 : wanted(motion, sources, parameter);
    return parameter.kind === "wander" && value === 0 ? space.low[i] : value;
  });
  space.complete(theta, new Float64Array(space.size).fill(0.5));
  const made = space.maker.make(theta);
  const isSeenAlike = GLOBAL_KINDS.every((kind) =>
    same(valueIn(made, { kind, state: -1, to: -1 }), valueIn(motion, { kind, state: -1, to: -1 })),
  );
  const start = space.contains(theta) && isSeenAlike ? stationary(made) : undefined;
  if (!start || sources.some((source, s) => source < 0 && start[s] > 1e-12)) return undefined;

  const [n, m] = [sources.length, motion.rates.length];
  const matches = (source: number, s: number): boolean =>
    (["rates", "diffusion", "spread"] as const).every((key) => same(made[key][s], motion[key][source])) &&
    (made.wander[s] > 0 || motion.wander[source] === 0) &&
    sources.every((to, u) => same(made.transitions[s * n + u], to < 0 ? 0 : motion.transitions[source * m + to]));
  return sources.every((source, s) => source < 0 || matches(source, s)) ? theta : undefined;
}

function same(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b));
}
