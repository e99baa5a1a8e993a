// Tracks as a microscope would give them, laid in the plane. The example, the tests and the validation of
// `vjump analyse` all use these. It shares no code with the product's simulator, so that each checks the other.

import { createHash } from "node:crypto";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

/**
 * Cargo in an axon, in µm and seconds. `time` is a state's mean duration, and `next` the chance of each state after it.
 * `mislinks` is the share of positions that are those of another spot.
 */
export const AXON = {
  states: {
    forward: { velocity: 1.5, cv: 0.25, time: 2, next: { pause: 0.8, backward: 0.2 } },
    backward: { velocity: -1, cv: 0.25, time: 2, next: { pause: 0.8, forward: 0.2 } },
    pause: { diffusion: 0.002, time: 3, next: { forward: 0.5, backward: 0.5 } },
  },
  stuck: 0.3,
  sigma: 0.05,
  sigmaScatter: 0.3,
  mislinks: 0.003,
  dt: 0.2,
  tracks: 120,
  frames: [40, 120],
};

export const STILL = { ...AXON, states: { still: {} }, stuck: 0 };
export const BROWNIAN = { ...STILL, states: { diffusing: { diffusion: 0.05, sideways: true } } };
export const ONE_WAY = {
  ...STILL,
  states: {
    forward: { ...AXON.states.forward, next: { pause: 1 } },
    pause: { ...AXON.states.pause, next: { forward: 1 } },
  },
};

/** @param changes for some states, the values that differ */
export function withStates(cargo, changes) {
  const states = Object.entries(cargo.states).map(([name, state]) => [name, { ...state, ...changes[name] }]);
  return { ...cargo, states: Object.fromEntries(states) };
}

/** Cargo whose speeds and durations are each off by a factor, with `scatter` the standard deviation of its log. */
export function varied(cargo, scatter, { normal }) {
  const off = (value) => value * Math.exp(scatter * normal());
  const changes = Object.entries(cargo.states).map(([name, { velocity, time }]) => [
    name,
    { ...(velocity && { velocity: off(velocity) }), time: off(time) },
  ]);
  return withStates(cargo, Object.fromEntries(changes));
}

export function randomFrom(seed) {
  const bytes = createHash("sha256").update(String(seed)).digest();
  const generator = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => bytes.readInt32LE(offset)));
  const uniform = () => uniformFloat64(generator);
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

// A layout gives each track a map from (distance along, distance aside) to the plane.

/** An axon whose cell body is at `origin`. It leaves at `angle` degrees, and bends by one radian in `radius`. */
export function axon({ angle = 0, radius = 1e6, length = 50, origin = [100, 100] } = {}) {
  return ({ uniform, normal }) => {
    const [start, lane] = [15 + (length - 15) * uniform(), 0.15 * normal()];
    return (along, aside) => {
      const [turn, arm] = [(start + along) / radius, radius - lane - aside];
      return rotated([arm * Math.sin(turn), radius - arm * Math.cos(turn)], (angle * Math.PI) / 180, origin);
    };
  };
}

/** A cell in which each track lies on a microtubule of its own. */
export function cell(width = 40) {
  return ({ uniform }) => {
    const [angle, place] = [2 * Math.PI * uniform(), [width * uniform(), width * uniform()]];
    return (along, aside) => rotated([along, aside], angle, place);
  };
}

function rotated([x, y], angle, [x0, y0]) {
  return [x0 + x * Math.cos(angle) - y * Math.sin(angle), y0 + x * Math.sin(angle) + y * Math.cos(angle)];
}

/** The text of a file of tracks, which states its units. */
export function movie(cargo, layout, seed) {
  const random = randomFrom(seed);
  const { uniform, normal } = random;
  const [fewest, most] = cargo.frames;
  const rows = ["track,frame,t (s),x (µm),y (µm)"];
  for (let track = 1; track <= cargo.tracks; track++) {
    const frames = fewest + Math.floor((most - fewest + 1) * uniform());
    const first = Math.floor((cargo.duration ?? 0) * uniform());
    const [place, sigma] = [layout(random), cargo.sigma * Math.exp(cargo.sigmaScatter * normal())];
    const states = uniform() < cargo.stuck ? STILL.states : cargo.states;
    for (const [i, [along, aside]] of journey(states, frames, cargo.dt, random).entries()) {
      const error = uniform() < cargo.mislinks ? 20 * cargo.sigma : sigma;
      const seen = place(along, aside).map((value) => (value + error * normal()).toFixed(3));
      rows.push([track, first + i, Number(((first + i) * cargo.dt).toFixed(6)), ...seen].join());
    }
  }
  return `${rows.join("\n")}\n`;
}

/** The true [along, aside] in each frame. The cargo has long been under way when the first is taken. */
function journey(states, frames, dt, { uniform, normal }) {
  let [state, velocity, left, along, aside] = [undefined, 0, 0, 0, 0];
  const enter = (name) => {
    state = states[name];
    velocity = (state.velocity ?? 0) * (1 + (state.cv ?? 0) * normal()) + (state.spread ?? 0) * normal();
    left = state.time ? -state.time * Math.log(1 - uniform()) : Infinity;
  };
  const advance = (time) => {
    for (let rest = time; rest > 0; ) {
      if (left === 0) enter(drawn(state.next, uniform()));
      const step = Math.min(rest, left);
      const wander = Math.sqrt(2 * (state.diffusion ?? 0) * step);
      along += velocity * step + wander * normal();
      if (state.sideways) aside += wander * normal();
      [rest, left] = [rest - step, left - step];
    }
  };
  enter(Object.keys(states)[0]);
  advance(20 * Math.max(...Object.values(states).map(({ time = 0 }) => time)));
  [along, aside] = [0, 0];
  return Array.from({ length: frames }, (_, frame) => {
    if (frame > 0) advance(dt);
    return [along, aside];
  });
}

function drawn(chances, uniform) {
  let rest = uniform;
  for (const [name, chance] of Object.entries(chances)) {
    rest -= chance;
    if (rest < 0) return name;
  }
  return Object.keys(chances).at(-1);
}

/** The measures that `vjump analyse` should find, for cargo with forward runs, backward runs and pauses. */
export function trueMeasures({ states, stuck, sigma }) {
  // How often each state is visited, by following the chain of switches until it settles.
  let visits = { forward: 1, backward: 1, pause: 1 };
  for (let i = 0; i < 500; i++) {
    const into = (to) =>
      Object.keys(visits).reduce((sum, from) => sum + visits[from] * (states[from].next[to] ?? 0), 0);
    visits = Object.fromEntries(Object.keys(visits).map((name) => [name, (visits[name] + into(name)) / 2]));
  }
  const cycle = Object.keys(visits).reduce((sum, name) => sum + visits[name] * states[name].time, 0);
  const share = (name) => ((1 - stuck) * visits[name] * states[name].time) / cycle;
  const { forward, backward, pause } = states;
  const moving = share("forward") + share("backward");
  const speed = (share("forward") * forward.velocity - share("backward") * backward.velocity) / moving;
  const runTime =
    (visits.forward * forward.time + visits.backward * backward.time) / (visits.forward + visits.backward);
  const byDirection = ["forward", "backward"].flatMap((name) => [
    [`speed_${name}`, Math.abs(states[name].velocity)],
    [`run_time_${name}`, states[name].time],
    [`run_length_${name}`, Math.abs(states[name].velocity) * states[name].time],
    [`moving_${name}`, share(name)],
  ]);
  return {
    ...{ speed, run_time: runTime, run_length: speed * runTime, pause_time: pause.time, moving, stuck },
    ...{ net_velocity: share("forward") * forward.velocity + share("backward") * backward.velocity },
    ...{ diffusion: pause.diffusion, sigma, ...Object.fromEntries(byDirection) },
  };
}
