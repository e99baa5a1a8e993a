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
  private readonly estimated: Estimated[];
  private readonly rests: Parameter[];
  private readonly fixedCvs: Parameter[];
  /** Where no state switches, the one without a share, which takes the other tracks. Otherwise −1. */
  private readonly lone: number;

  constructor(
    private readonly model: Model,
    private readonly dt: number,
  ) {
    this.estimated = estimated(model);
    this.rests = model.parameters.filter(({ value }) => value === "rest");
    this.fixedCvs = model.parameters.filter(({ kind, value }) => kind === "cv" && typeof value === "number");
    this.lone = model.states.findIndex((_, s) => !has(model, "rate", s) && !has(model, "share", s));
  }

  make(theta: ArrayLike<number>): Motion {
    const n = this.model.states.length;
    const values = new Float64Array(n * (n + 6));
    const motion = {
      velocities: values.subarray(0, n),
      rates: values.subarray(n, 2 * n),
      diffusion: values.subarray(2 * n, 3 * n),
      spread: values.subarray(3 * n, 4 * n),
      share: values.subarray(4 * n, 5 * n),
      wander: values.subarray(5 * n, 6 * n),
      transitions: values.subarray(6 * n),
      sigma: Number.NaN,
      outliers: 0,
      exposure: 0,
      sigmaScatter: 0,
      diffusionScatter: 0,
      dt: this.dt,
    };
    this.assignFixed(motion);
    this.fill(motion, theta);
    return motion;
  }

  /** @param motion from `make` */
  fill(motion: Motion, theta: ArrayLike<number>): void {
    const n = motion.rates.length;
    if (this.model.like) this.assignFixed(motion);
    for (let i = 0; i < this.estimated.length; i++) assign(motion, this.estimated[i], theta[i]);
    for (const cv of this.fixedCvs) assign(motion, cv, Number(cv.value));
    if (this.lone >= 0) {
      motion.share[this.lone] = Math.max(
        0,
        motion.share.reduce((rest, share, s) => (s === this.lone ? rest : rest - share), 1),
      );
    }
    for (const { state, to } of this.rests) {
      let rest = 1;
      for (let u = 0; u < n; u++) if (u !== to) rest -= motion.transitions[state * n + u];
      // Rounding must not open a transition that the others have closed.
      motion.transitions[state * n + to] = rest < 1e-15 ? 0 : rest;
    }
    if (this.model.like) for (const [state, other] of this.model.like) liken(motion, state, other);
  }

  private assignFixed(motion: Motion): void {
    motion.transitions.fill(0);
    for (const parameter of this.model.parameters) {
      if (typeof parameter.value === "number") assign(motion, parameter, parameter.value);
    }
  }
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
