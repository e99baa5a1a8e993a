// The camera likelihood's forward pass, written once. docs/likelihoods.md describes it.

import { dot, ONE, Real, sum, ZERO } from "../program/real.js";
import type { Loop } from "../program/record.js";
import { zipped } from "../program/tree.js";
import { COARSE } from "../single/guard.js";
import {
  type Belief,
  fresh,
  merged,
  missed,
  observed,
  type Prediction,
  staying,
  switching,
  wandered,
} from "./belief.js";
import type { Move } from "./moves.js";
import { type CameraShape, type Level, type Parameters, varianceOf } from "./parameters.js";
import { ringWeight } from "./ring.js";
import { AGES } from "./tape.js";
import { type Precision, pooled, product, quotient, settled, UNIT_WEIGHT, type Weight, weightOf } from "./weight.js";

/** What a frame says of a `Level`'s logarithm. */
type Evidence = Readonly<Record<"information" | "score", Real>>;

/** A belief, and how likely it is. */
export interface Component {
  readonly belief: Belief;
  readonly weight: Weight;
  /** These are averaged when components merge. */
  readonly evidence: Readonly<Record<"noise" | "mobility", Evidence>>;
  /** [slots + 1] The share that came from each slot since the last `mark`, and that took the frame for an outlier. */
  readonly origins: readonly Real[];
}

/** A component that lasts from frame to frame. It keeps its `ringWeight`, which is dear. */
interface Slot extends Component {
  readonly ring: Weight;
}

interface StateBeliefs {
  /** By the time since the run began. */
  readonly slots: readonly Slot[];
  /** The runs that began in the last frame, until they take the first slot. */
  readonly arrived: Component;
  /** All of them as one, which is what a switch starts from. */
  readonly whole: Component;
}

/** One Gaussian of the next displacement along x. */
type Forecast = Readonly<Record<"log" | "mean" | "variance", Real>>;

/** log₂ L in two parts, and the sum of how far each frame's density fell below the ordinary, in halvings. */
export type Total = Readonly<Record<"coarse" | "fine" | "strain", Real>>;

export interface FilterState {
  readonly states: readonly StateBeliefs[];
  readonly noise: Level;
  readonly mobility: Level;
  readonly total: Total;
  readonly forecasts: readonly Forecast[];
}

/** A component on its way through a move. */
interface Passage {
  readonly from: Component;
  readonly move: Move;
  readonly prediction: Prediction;
  readonly weight: Weight;
}

export interface FilterSettings extends CameraShape {
  readonly precision: Precision;
  /** Whether to follow `origins` and make forecasts, which the likelihood alone does not need. */
  readonly inspected: boolean;
}

/** In the unit of the usual step, an ordinary frame has a density above 2^−(this). */
const ORDINARY = 12;
const NO_EVIDENCE = { noise: { information: ZERO, score: ZERO }, mobility: { information: ZERO, score: ZERO } };

export class CameraFilter implements Pick<Loop<FilterState, unknown>, "start" | "steps"> {
  readonly start: FilterState;
  /** In the order of `STEP`. */
  readonly steps: Loop<FilterState, unknown>["steps"];
  /** [n] The slots of each state, and [n][n] expm(QΔt). */
  private readonly ages: number[];
  private readonly transitions: Weight[][];

  constructor(
    private readonly parameters: Parameters,
    private readonly moves: readonly Move[],
    private readonly settings: FilterSettings,
  ) {
    const { states, noise, mobility } = parameters;
    const { axes, hasGaps, inspected } = settings;
    const chance = (s: number, u: number): Real =>
      sum(moves.filter(({ from, to }) => from === s && to === u).map(({ probability }) => probability));
    this.ages = states.map((state) => (varianceOf(state).constant === 0 ? 2 : AGES));
    this.transitions = states.map((_, s) => states.map((_, u) => weightOf(chance(s, u))));
    const empty = { states: [], noise, mobility, total: { coarse: ZERO, fine: ZERO, strain: ZERO }, forecasts: [] };
    this.start = inspected ? this.foreseen(this.restarted(empty, ONE)) : this.restarted(empty, ONE);
    this.steps = [
      (now, [factor]) => this.restarted(now, factor),
      (now) => (inspected ? this.marked(now) : now),
      (now) => (hasGaps ? this.advanced(now) : now),
      (now) => (inspected ? this.foreseen(now) : now),
      (now, row) => this.advanced(now, row.slice(0, axes)),
      ...Array.from({ length: AGES - 1 }, (_, lastToMove) => (now: FilterState) => this.aged(now, lastToMove)),
    ];
  }

  private restarted(now: FilterState, factor: Real): FilterState {
    const { noise, mobility } = this.parameters;
    const levels = { noise: { ...noise, mean: noise.mean.times(factor.squared()) }, mobility };
    const states = this.parameters.states.map(({ start }, s) => {
      const whole = this.afresh(s, weightOf(start), levels, this.originsOf(-1));
      const slot = (age: number): Slot => this.slot(s, age === 0 ? whole : { ...whole, weight: weightOf(ZERO) });
      return { slots: Array.from({ length: this.ages[s] }, (_, age) => slot(age)), arrived: whole, whole };
    });
    return { ...now, ...levels, states };
  }

  private afresh(
    s: number,
    weight: Weight,
    levels: Pick<FilterState, "noise" | "mobility">,
    origins: Real[],
  ): Component {
    const state = this.parameters.states[s];
    const blur = levels.mobility.mean.times(state.diffusion.times(this.parameters.exposure).times(1 / 3));
    return {
      belief: fresh(state, levels.noise.mean.plus(blur), this.settings.axes),
      weight,
      evidence: NO_EVIDENCE,
      origins,
    };
  }

  /** One frame. Without a displacement it was missed. */
  private advanced(now: FilterState, displacement?: readonly Real[]): FilterState {
    const arrive = (passage: Passage): Component =>
      displacement
        ? this.seen(passage, now, displacement)
        : { ...passage.from, belief: missed(passage.prediction), weight: passage.weight, evidence: NO_EVIDENCE };

    const states = now.states.map(({ slots }, u): StateBeliefs => {
      const stayed = slots.map((slot) => {
        const passage = this.stay(u, slot, now);
        const after = this.slot(u, arrive(passage));
        const ring = displacement ? quotient(after.ring, passage.from.ring) : UNIT_WEIGHT;
        return { ...after, weight: settled(product(after.weight, ring)) };
      });
      const outlier =
        displacement && this.parameters.outliers.constant !== 0 ? [this.outlier(u, now, displacement)] : [];
      const arrivals = [...this.switchesTo(u, now).map(arrive), ...outlier];
      const arrived = arrivals.length > 0 ? this.merge(arrivals) : { ...now.states[u].arrived, weight: weightOf(ZERO) };
      const whole = this.merge(arrivals.length > 0 ? [...stayed, arrived] : stayed);
      return { slots: stayed, arrived, whole: { ...whole, weight: settled(whole.weight) } };
    });

    const { weight, evidence } = this.merge(states.map(({ whole }) => whole));
    const density = settled(weight);
    const rescaled = <Own extends Component>(own: Own): Own => ({ ...own, weight: quotient(own.weight, density) });
    const fine = now.total.fine.plus(density.log);
    const carry = fine
      .times(1 / COARSE)
      .plus(0.5)
      .floor();
    return {
      ...now,
      states: states.map(({ slots, arrived, whole }) => ({
        slots: slots.map(rescaled),
        arrived: rescaled(arrived),
        whole: rescaled(whole),
      })),
      noise: learnt(now.noise, evidence.noise, this.settings.axes),
      mobility: learnt(now.mobility, evidence.mobility, this.settings.axes),
      total: {
        coarse: now.total.coarse.plus(carry),
        fine: fine.minus(carry.times(COARSE)),
        strain: now.total.strain.minus(density.log.plus(ORDINARY).atMost(0)),
      },
    };
  }

  private stay(s: number, slot: Slot, { mobility }: FilterState): Passage & { from: Slot } {
    const state = this.parameters.states[s];
    const [move] = this.moves.filter(({ from, stays }) => from === s && stays);
    const from = state.forgetting.constant === 0 ? slot : this.slot(s, this.afterWander(s, slot));
    const weight = product(from.weight, weightOf(move.probability));
    return { from, move, weight, prediction: staying(from.belief, state, move, mobility.mean) };
  }

  private switchesTo(u: number, { states, mobility }: FilterState): Passage[] {
    return this.moves
      .filter(({ to, stays }) => to === u && !stays)
      .map((move) => {
        const from = this.afterWander(move.from, states[move.from].whole);
        const prediction = switching(from.belief, this.parameters.states[u], move, mobility.mean);
        return { from, move, prediction, weight: product(from.weight, weightOf(move.probability)) };
      });
  }

  private afterWander(s: number, component: Component): Component {
    const { states, exposure } = this.parameters;
    return { ...component, belief: wandered(component.belief, states[s], exposure.times(0.5)) };
  }

  private seen(
    { from, move, prediction, weight }: Passage,
    now: FilterState,
    displacement: readonly Real[],
  ): Component {
    const { axes } = this.settings;
    const { belief, density, sharpness, surprise } = observed(prediction, displacement, now.noise.mean);
    const { yy, yz, zz } = move.brownian;
    /** @param share the part of the displacement's variance that a level accounts for */
    const evidenceFor = (share: Real): Evidence => ({
      information: share.squared(),
      score: share.times(surprise.minus(axes)),
    });
    const evidence = {
      noise: evidenceFor(now.noise.mean.times(sharpness)),
      mobility: evidenceFor(
        now.mobility.mean
          .times(sum([yy, yz, yz, zz]))
          .times(sharpness)
          .atMost(1),
      ),
    };
    return { belief, weight: product(weight, density), evidence, origins: from.origins };
  }

  /** A displacement that tells nothing. Its Cauchy density is given in the unit that `observed` uses, over 1 − q. */
  private outlier(u: number, now: FilterState, displacement: readonly Real[]): Component {
    const { outliers, outlierWidth } = this.parameters;
    const { axes } = this.settings;
    const odds = weightOf(outliers.over(ONE.minus(outliers)).times(axes === 1 ? Math.sqrt(2 / Math.PI) : 1));
    const inverse = ONE.over(outlierWidth.squared().plus(dot(displacement, displacement)));
    const cauchy = { log: odds.log, factor: outlierWidth.times(inverse).times(axes === 1 ? ONE : inverse.sqrt()) };
    const sources = now.states.flatMap(({ whole }, s) =>
      this.moves.some(({ from, to }) => from === s && to === u)
        ? [{ ...whole, weight: product(whole.weight, this.transitions[s][u]) }]
        : [],
    );
    const { weight, origins } = this.merge(sources);
    return this.afresh(u, product(weight, cauchy), now, origins.length > 0 ? origins.with(-1, ONE) : []);
  }

  /** The new runs take the first slot, and each up to `lastToMove` goes one on. The last of those joins the next. */
  private aged(now: FilterState, lastToMove: number): FilterState {
    const states = now.states.map((state, s) => {
      const { slots, arrived } = state;
      const last = Math.min(lastToMove, slots.length - 2);
      const [first, joined] = [arrived, this.merge(slots.slice(last, last + 2))].map((component) =>
        this.slot(s, { ...component, weight: settled(component.weight) }),
      );
      return { ...state, slots: [first, ...slots.slice(0, last), joined, ...slots.slice(last + 2)] };
    });
    return { ...now, states };
  }

  private marked(now: FilterState): FilterState {
    let place = 0;
    const states = now.states.map((state) => {
      const slots = state.slots.map((slot) => ({ ...slot, origins: this.originsOf(place++) }));
      return { ...state, slots, whole: { ...state.whole, origins: this.merge(slots).origins } };
    });
    return { ...now, states };
  }

  private foreseen(now: FilterState): FilterState {
    const forecasts = now.states
      .flatMap(({ slots }, u) => [...slots.map((slot) => this.stay(u, slot, now)), ...this.switchesTo(u, now)])
      .map(({ weight, prediction: { y, yy } }) => ({ log: weight.log, mean: y[0], variance: yy.plus(now.noise.mean) }));
    return { ...now, forecasts };
  }

  private originsOf(place: number): Real[] {
    const slots = this.ages.reduce((total, ages) => total + ages);
    return Array.from({ length: this.settings.inspected ? slots + 1 : 0 }, (_, i) => Real.of(Number(i === place)));
  }

  private slot(s: number, component: Component): Slot {
    return { ...component, ring: ringWeight(component.belief, this.parameters.states[s], this.settings.precision) };
  }

  private merge(components: readonly Component[]): Component {
    const { total, shares } = pooled(
      components.map(({ weight }) => weight),
      this.settings.precision,
    );
    const averaged = components.map(({ evidence, origins }) => ({ evidence, origins }));
    const belief = merged(
      components.map(({ belief }) => belief),
      shares,
    );
    return { ...zipped(averaged, (leaves) => dot(shares, leaves)), belief, weight: total };
  }
}

/** One step of Fisher's scoring. */
function learnt(level: Level, { information, score }: Evidence, axes: number): Level {
  const doubt = level.doubt.over(
    level.doubt
      .times(information)
      .times(axes / 2)
      .plus(1),
  );
  return { doubt, mean: level.mean.times(doubt.times(score).times(0.5).plus(1)) };
}
