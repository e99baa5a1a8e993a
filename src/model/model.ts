import type { Motion } from "../../kernels/motion.js";

const OF_STATES = ["velocity", "rate", "probability", "diffusion", "spread", "cv", "wander", "share"] as const;
/** What a camera does to a track, besides its noise. */
export const IMAGING_KINDS = ["exposure", "sigma_scatter", "diffusion_scatter"] as const;
/** Those that belong to no state. */
export const GLOBAL_KINDS = ["sigma", "outliers", ...IMAGING_KINDS] as const;
/** In the order in which a model lists them. */
export const PARAMETER_KINDS = [...OF_STATES, ...GLOBAL_KINDS] as const;
export type ParameterKind = (typeof PARAMETER_KINDS)[number];

function isGlobal(kind: ParameterKind): kind is (typeof GLOBAL_KINDS)[number] {
  return GLOBAL_KINDS.some((one) => one === kind);
}

/** Whether a prior is uniform in the parameter's log. */
export function isLogUniform(kind: ParameterKind): boolean {
  return kind === "rate" || kind === "wander";
}

/** A uniform prior: between two bounds, or between those that the words take from the data. */
export type Prior = readonly [low: number, high: number] | "fit" | "positive" | "negative";

export interface Parameter {
  /** Such as `v_forward`, `rate_forward`, `p_forward_backward`, `cv_forward` or `sigma`. */
  readonly name: string;
  readonly kind: ParameterKind;
  /** The index of its state, and for a probability that of the state it leads to. Otherwise −1. */
  readonly state: number;
  readonly to: number;
  /** A number is fixed, and `rest` is one minus the other probabilities of the row. */
  readonly value: number | Prior | "rest";
}

export interface Estimated extends Parameter {
  readonly value: Prior;
}

/** A family of motions. Plain data, so that it can be stored and sent to a worker. */
export interface Model {
  readonly name: string;
  readonly states: readonly string[];
  /** In the order of `PARAMETER_KINDS`. What is not listed is 0. */
  readonly parameters: readonly Parameter[];
  /** Lists of parameters that must ascend. */
  readonly orders: readonly (readonly string[])[];
  /** Pairs of states, of which the first is `like` the second: see `liken`. */
  readonly like?: readonly (readonly [number, number])[];
  /** Guesses at the maximum, each giving some estimated parameters by name. */
  readonly start?: readonly Readonly<Record<string, number>>[];
}

export function isEstimated(parameter: Parameter): parameter is Estimated {
  return typeof parameter.value !== "number" && parameter.value !== "rest";
}

/** The k parameters that a fit estimates. A vector θ holds their values, in this order and on their natural scale. */
export function estimated(model: Model): Estimated[] {
  return model.parameters.filter(isEstimated);
}

export function has(model: Model, kind: ParameterKind, state: number): boolean {
  return model.parameters.some((parameter) => parameter.kind === kind && parameter.state === state);
}

export function parameterName(kind: ParameterKind, state = "", to = ""): string {
  if (isGlobal(kind)) return kind;
  if (kind === "probability") return `p_${state}_${to}`;
  return `${kind === "velocity" ? "v" : kind}_${state}`;
}

export function valueIn(motion: Motion, { kind, state, to }: Pick<Parameter, "kind" | "state" | "to">): number {
  const { velocities, rates, transitions, spread } = motion;
  if (kind === "sigma" || kind === "outliers" || kind === "exposure") return motion[kind];
  if (kind === "sigma_scatter") return motion.sigmaScatter;
  if (kind === "diffusion_scatter") return motion.diffusionScatter;
  if (kind === "probability") return transitions[state * rates.length + to];
  if (kind === "cv") return spread[state] === 0 ? 0 : spread[state] / Math.abs(velocities[state]);
  return (kind === "velocity" ? velocities : kind === "rate" ? rates : motion[kind])[state];
}

/** A state's velocity must be assigned before its `cv`. */
function assign(motion: Motion, { kind, state, to }: Parameter, value: number): void {
  if (kind === "velocity") motion.velocities[state] = value;
  else if (kind === "rate") motion.rates[state] = value;
  else if (kind === "probability") motion.transitions[state * motion.rates.length + to] = value;
  else if (kind === "sigma") motion.sigma = value;
  else if (kind === "outliers") motion.outliers = value;
  else if (kind === "exposure") motion.exposure = value;
  else if (kind === "sigma_scatter") motion.sigmaScatter = value;
  else if (kind === "diffusion_scatter") motion.diffusionScatter = value;
  else if (kind === "cv") motion.spread[state] = value * Math.abs(motion.velocities[state]);
  else motion[kind][state] = value;
}

/** Turns vectors θ into motions. A motion can be filled again and again, since a sampler tries millions. */
export class MotionMaker {
  readonly states: number;
  private readonly estimated: Estimated[];
  private readonly fixed: Parameter[];
  private readonly like: NonNullable<Model["like"]>;
  private readonly rests: Parameter[];
  private readonly fixedCvs: Parameter[];
  /** Where no state switches, the one without a share, which takes the other tracks. Otherwise −1. */
  private readonly lone: number;

  constructor(
    model: Model,
    private readonly dt: number,
  ) {
    // A kind that came from another thread is a copy of the word, which would be compared letter by letter.
    const parameters = model.parameters.map(({ name, kind, state, to, value }) => {
      return { name, kind: PARAMETER_KINDS[PARAMETER_KINDS.indexOf(kind)], state, to, value };
    });
    this.states = model.states.length;
    this.estimated = parameters.filter(isEstimated);
    this.fixed = parameters.filter(({ value }) => typeof value === "number");
    this.rests = parameters.filter(({ value }) => value === "rest");
    this.fixedCvs = this.fixed.filter(({ kind }) => kind === "cv");
    this.like = model.like ?? [];
    this.lone = model.states.findIndex((_, s) => !has(model, "rate", s) && !has(model, "share", s));
  }

  /** @param spare a motion of as many states, from any maker, to overwrite */
  make(theta: ArrayLike<number>, spare?: Motion): Motion {
    const motion = spare ?? blankMotion(this.states);
    for (let s = 0; s < motion.rates.length; s++) {
      motion.velocities[s] = motion.rates[s] = motion.diffusion[s] = 0;
      motion.spread[s] = motion.share[s] = motion.wander[s] = 0;
    }
    motion.outliers = motion.exposure = motion.sigmaScatter = motion.diffusionScatter = 0;
    motion.dt = this.dt;
    this.assignFixed(motion);
    this.fill(motion, theta);
    return motion;
  }

  /** @param motion from `make` */
  fill(motion: Motion, theta: ArrayLike<number>): void {
    const n = motion.rates.length;
    if (this.like.length > 0) this.assignFixed(motion);
    for (let i = 0; i < this.estimated.length; i++) assign(motion, this.estimated[i], theta[i]);
    assignEach(motion, this.fixedCvs);
    const { share, transitions } = motion;
    if (this.lone >= 0) share[this.lone] = Math.max(0, restOf(share, 0, n, this.lone));
    for (let i = 0; i < this.rests.length; i++) {
      const { state, to } = this.rests[i];
      const rest = restOf(transitions, state * n, n, to);
      // Rounding must not open a transition that the others have closed.
      transitions[state * n + to] = rest < 1e-15 ? 0 : rest;
    }
    for (let i = 0; i < this.like.length; i++) liken(motion, ...this.like[i]);
  }

  private assignFixed(motion: Motion): void {
    for (let i = 0; i < motion.transitions.length; i++) motion.transitions[i] = 0;
    assignEach(motion, this.fixed);
  }
}

function assignEach(motion: Motion, fixed: readonly Parameter[]): void {
  for (let i = 0; i < fixed.length; i++) assign(motion, fixed[i], Number(fixed[i].value));
}

/** One less all but one of `count` values. */
function restOf(values: Float64Array, first: number, count: number, except: number): number {
  let rest = 1;
  for (let i = 0; i < count; i++) if (i !== except) rest -= values[first + i];
  return rest;
}

/** Its numbers begin as NaN, so that V8 keeps them as doubles from the start, and need not compile its users again. */
function blankMotion(n: number): Motion {
  const buffer = new ArrayBuffer(8 * n * (n + 6));
  const part = (place: number, length = n): Float64Array => new Float64Array(buffer, 8 * n * place, length);
  return {
    velocities: part(0),
    rates: part(1),
    diffusion: part(2),
    spread: part(3),
    share: part(4),
    wander: part(5),
    transitions: part(6, n * n),
    sigma: Number.NaN,
    outliers: Number.NaN,
    exposure: Number.NaN,
    sigmaScatter: Number.NaN,
    diffusionScatter: Number.NaN,
    dt: Number.NaN,
  };
}

/**
 * Makes two states that switch back and forth one to all the rest. `state` gains the other's switches to them, at the
 * same rates, and what enters the other is shared between the two as their time is.
 */
function liken({ rates, transitions }: Motion, state: number, other: number): void {
  const n = rates.length;
  const flow = (from: number, to: number): number => rates[from] * transitions[from * n + to];
  const share = flow(other, state) / (flow(other, state) + flow(state, other)) || 0;
  const leaving = rates.map((_, u) => flow(state, u) + (u === state ? 0 : flow(other, u)));
  rates[state] = leaving.reduce((sum, rate) => sum + rate);
  for (let u = 0; u < n; u++) {
    transitions[state * n + u] = leaving[u] / rates[state];
    if (u === state || u === other) continue;
    transitions[u * n + state] += share * transitions[u * n + other];
    transitions[u * n + other] *= 1 - share;
  }
}

export function motionAt(model: Model, theta: ArrayLike<number>, dt: number): Motion {
  return new MotionMaker(model, dt).make(theta);
}

/** A truth as some models are judged against it: without the kinds of imaging that none of them has. */
export function truthAmong(truth: Model, models: readonly Model[]): Model {
  const ignored: ParameterKind[] = IMAGING_KINDS.filter((kind) => !models.some((model) => has(model, kind, -1)));
  return { ...truth, parameters: truth.parameters.filter(({ kind }) => !ignored.includes(kind)) };
}

/** A report asks about every parameter of every fit. */
const trueMotions = new WeakMap<Model, Motion>();

/** The value in a fully fixed model of another model's parameter, matched by the names of its states. */
export function trueValue(truth: Model, model: Model, parameter: Parameter): number | undefined {
  // A cv that was worked out again from the spread could differ in its last digit, and `like` changes some rates.
  const written = truth.parameters.find(
    ({ name, kind }) => (kind === "cv" || truth.like) && name === parameter.name,
  )?.value;
  if (typeof written === "number") return written;
  const [state, to] = [parameter.state, parameter.to].map((s) => (s < 0 ? 0 : truth.states.indexOf(model.states[s])));
  const motion = trueMotions.get(truth) ?? motionAt(truth, [], 1);
  trueMotions.set(truth, motion);
  return state < 0 || to < 0 ? undefined : valueIn(motion, { kind: parameter.kind, state, to });
}
