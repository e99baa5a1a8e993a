import type { Motion } from "../../kernels/motion.js";

export type ParameterKind = "velocity" | "rate" | "probability" | "diffusion" | "sigma";

/** A uniform prior: between two bounds, or between those that the words take from the data. */
export type Prior = readonly [low: number, high: number] | "fit" | "positive" | "negative";

export interface Parameter {
  /** `v_forward`, `rate_forward`, `p_forward_backward`, `diffusion_pause` or `sigma`. */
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
  /** Velocities, rates, probabilities, diffusion coefficients, then σ. What is not listed is 0. */
  readonly parameters: readonly Parameter[];
  /** Lists of parameters that must ascend. */
  readonly orders: readonly (readonly string[])[];
}

export function isEstimated(parameter: Parameter): parameter is Estimated {
  return typeof parameter.value !== "number" && parameter.value !== "rest";
}

/** The k parameters that a fit estimates. A vector θ holds their values, in this order and on their natural scale. */
export function estimated(model: Model): Estimated[] {
  return model.parameters.filter(isEstimated);
}

export function parameterName(kind: ParameterKind, state = "", to = ""): string {
  const names = {
    velocity: `v_${state}`,
    rate: `rate_${state}`,
    probability: `p_${state}_${to}`,
    diffusion: `diffusion_${state}`,
    sigma: "sigma",
  };
  return names[kind];
}

export function valueIn(motion: Motion, { kind, state, to }: Pick<Parameter, "kind" | "state" | "to">): number {
  if (kind === "sigma") return motion.sigma;
  if (kind === "probability") return motion.transitions[state * motion.rates.length + to];
  return { velocity: motion.velocities, rate: motion.rates, diffusion: motion.diffusion }[kind][state];
}

function assign(motion: Motion, { kind, state, to }: Parameter, value: number): void {
  if (kind === "velocity") motion.velocities[state] = value;
  else if (kind === "rate") motion.rates[state] = value;
  else if (kind === "probability") motion.transitions[state * motion.rates.length + to] = value;
  else if (kind === "diffusion") motion.diffusion[state] = value;
  else motion.sigma = value;
}

/** Turns vectors θ into motions. A motion can be filled again and again, since a sampler tries millions. */
export class MotionMaker {
  private readonly estimated: Estimated[];
  private readonly rests: Parameter[];

  constructor(
    private readonly model: Model,
    private readonly dt: number,
  ) {
    this.estimated = estimated(model);
    this.rests = model.parameters.filter(({ value }) => value === "rest");
  }

  make(theta: ArrayLike<number>): Motion {
    const n = this.model.states.length;
    const values = new Float64Array(n * (n + 3));
    const motion = {
      velocities: values.subarray(0, n),
      rates: values.subarray(n, 2 * n),
      diffusion: values.subarray(2 * n, 3 * n),
      transitions: values.subarray(3 * n),
      sigma: Number.NaN,
      dt: this.dt,
    };
    for (const parameter of this.model.parameters) {
      if (typeof parameter.value === "number") assign(motion, parameter, parameter.value);
    }
    this.fill(motion, theta);
    return motion;
  }

  /** @param motion from `make` */
  fill(motion: Motion, theta: ArrayLike<number>): void {
    const n = motion.rates.length;
    for (let i = 0; i < this.estimated.length; i++) assign(motion, this.estimated[i], theta[i]);
    for (const { state, to } of this.rests) {
      let rest = 1;
      for (let u = 0; u < n; u++) if (u !== to) rest -= motion.transitions[state * n + u];
      // Rounding must not open a transition that the others have closed.
      motion.transitions[state * n + to] = rest < 1e-15 ? 0 : rest;
    }
  }
}

export function motionAt(model: Model, theta: ArrayLike<number>, dt: number): Motion {
  return new MotionMaker(model, dt).make(theta);
}

/** The value in a fully fixed model of another model's parameter, matched by the names of its states. */
export function trueValue(truth: Model, model: Model, parameter: Parameter): number | undefined {
  const [state, to] = [parameter.state, parameter.to].map((s) => (s < 0 ? 0 : truth.states.indexOf(model.states[s])));
  return state < 0 || to < 0 ? undefined : valueIn(motionAt(truth, [], 1), { kind: parameter.kind, state, to });
}
