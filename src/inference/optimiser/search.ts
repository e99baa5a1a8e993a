import { rowsOf } from "../../../kernels/arrays.js";
import { FOLLOWS_POSITIONS, FOLLOWS_STATE, type Increments, type LikelihoodKind } from "../../../kernels/backend.js";
import { CLIMBS_BELOW_BOUND, FIRST_SIGMA_BOUND, smallSigmaIsCostly } from "../../../kernels/small-sigma.js";
import { dot } from "../../data/dataset.js";
import type { Random } from "../../model/random.js";
import type { Space } from "../../model/space.js";
import { type Fitter, together, translated } from "../fitter.js";
import { type ClimbSettings, climb } from "./climb.js";
import { firstStep } from "./derivatives.js";
import { likeliestGuess } from "./guesses.js";
import { Merging } from "./merging.js";
import { better, countAtBest, type Mode, SAME_MAXIMUM } from "./modes.js";
import { isPlain } from "./plain.js";
import { Starts } from "./starts.js";
import { noiseIn, stepSampleOf } from "./steps.js";

/** A climb has gone astray if it ends this far below the best for each increment. */
const ASTRAY = 0.5;
/** With fewer increments than this for each parameter, a higher maximum often hides behind one that most starts reach. */
const FEW_EACH = 20;
/** Starts are climbed this many at a time, which bounds the memory however many are asked for. */
const ROUND = 128;

interface Ending extends Mode {
  /** σ ended on the first bound, which is no bound of its prior. */
  readonly onFirstBound: boolean;
}

export interface Explored {
  readonly modes: Mode[];
  /** Whether the best needs no polish: it is plain, or its climb is all that was asked for. */
  readonly isFinal: boolean;
}

/** The random starts of `starts: auto`, where the maximum is not plain. Short tracks get more, being both cheap and rugged. */
function plannedStarts(parameters: number, increments: number): number {
  return Math.max(4 + (parameters >> 1), Math.min(Math.round(12_000 / increments), 12 + 3 * parameters));
}

/** Looks for the maximum likelihood of one model on one dataset. Its fitters ask about vectors θ. */
export class Search {
  /** Single precision's rounding in a log-likelihood, which grows with the number of increments. */
  private readonly noise: number;

  /** The log of σ's highest value over its lowest, and the place in the cube below which starts do not take it. */
  private readonly sigmaSpan: number;
  private readonly firstBound: number;

  constructor(
    private readonly space: Space,
    private readonly data: Increments,
    private readonly kind: LikelihoodKind,
  ) {
    this.sigmaSpan = Math.log(space.high[space.sigma] / space.low[space.sigma]);
    const place = Math.log((FIRST_SIGMA_BOUND * space.extent.largest) / space.low[space.sigma]) / this.sigmaSpan;
    this.firstBound = smallSigmaIsCostly(kind) && place > 0 ? Math.min(place, 0.8) : 0;
    this.noise = 2e-5 + 1e-7 * data.increments.length;
  }

  /**
   * Climbs from `count` random starts, each of `seeds` and the model's own start, and returns where every climb ended.
   * `auto` tries good guesses first, and stops there if they agree on a plain maximum. Otherwise it goes on to random
   * starts, and those that disagree bring twice as many again.
   *
   * @param seeds the likeliest first
   */
  *explore(count: number | "auto", seeds: readonly Float64Array[], random: Random): Fitter<Explored> {
    const { space, data } = this;
    if (space.size === 0) return { modes: [yield* this.ascend(new Float64Array(0), true)], isFinal: true };
    const starts = new Starts(space, data, this.kind);
    const merging = count === "auto" ? new Merging() : undefined;
    const modes: Ending[] = [];
    const climbFrom = (cube: Float64Array, lowest = this.firstBound): Fitter<Ending> =>
      this.ascend(cube, true, lowest, merging);
    function* keep(climbs: Fitter<Ending>[]): Fitter<void> {
      modes.push(...(yield* together(climbs)));
      if (merging) for (const i of modes.keys()) modes[i] = modes[merging.finisherOf(i)];
    }

    const own = yield* likeliestGuess(space, () => starts.draw(0, random.branch("guess")));
    const fromEach = (thetas: readonly Float64Array[]): Fitter<Ending>[] =>
      thetas.map((theta) => climbFrom(space.toCube(theta), 0));
    const guesses = merging ? starts.guesses(seeds.length > 0 ? 1 : 2, random.branch("good guesses")) : [];
    yield* keep([...fromEach([...seeds.slice(0, 1), ...own]), ...guesses.map((cube) => climbFrom(cube))]);
    if (merging && this.isSettled(modes)) return { modes, isFinal: true };

    yield* keep(fromEach(seeds.slice(1)));
    const first = count === "auto" ? plannedStarts(space.size, data.increments.length) : count;
    for (let done = 0, wanted = first; done < wanted; ) {
      const length = Math.min(ROUND, wanted - done);
      yield* keep(Array.from({ length }, () => climbFrom(starts.draw(done, random.branch(done++)))));
      if (count === "auto" && done === first && !this.agree(modes)) wanted *= 3;
    }
    return { modes: this.withoutFailedClimbs(yield* this.continueBelowBound(modes)), isFinal: count === 0 };
  }

  /** Climbs the last of the way. */
  polish(theta: Float64Array): Fitter<Mode> {
    return this.ascend(this.space.toCube(theta), false);
  }

  /** See `plain.ts`. A likelihood that does not follow the state sees too little of the rates for any to be. */
  isPlain({ theta }: Mode): boolean {
    const { space, data, kind } = this;
    if (!FOLLOWS_STATE[kind.likelihood]) return false;
    return isPlain(theta, space, data.increments.length, noiseIn(stepSampleOf(data), space.extent));
  }

  private isSettled(modes: readonly Ending[]): boolean {
    const best = modes.reduce(better);
    return (
      modes.every(({ converged, onFirstBound }) => converged && !onFirstBound) &&
      countAtBest(modes, best) === modes.length &&
      this.isPlain(best)
    );
  }

  /** Whether two climbs in three reached the best maximum, or all of them where the data are few. */
  private agree(modes: Mode[]): boolean {
    const share = this.data.increments.length < FEW_EACH * this.space.size ? 1 : 2 / 3;
    if (!FOLLOWS_POSITIONS[this.kind.likelihood]) return countAtBest(modes) / modes.length >= share;
    // With little noise many climbs go astray, and end far below. Those are no sign of a rival maximum.
    const best = this.withoutFailedClimbs(modes).reduce(better);
    const rivals = modes.filter(
      ({ logLikelihood }) => logLikelihood > best.logLikelihood - ASTRAY * this.data.increments.length,
    );
    return countAtBest(modes, best) / Math.max(rivals.length, 3) >= share;
  }

  /**
   * Any true maximum beats a degenerate one. But where the data have no noise, the degenerate one is the answer, and
   * must not lose to a climb that went astray and explains less than one Gaussian would.
   */
  private withoutFailedClimbs(modes: Mode[]): Mode[] {
    const { increments, incrementsY } = this.data;
    const count = increments.length * (incrementsY ? 2 : 1);
    const meanSquare = increments.reduce((sum, _, i) => sum + dot(this.data, i, i), 0) / count;
    const oneGaussian = (-count / 2) * (1 + Math.log(2 * Math.PI * meanSquare));
    if (!modes.some((mode) => mode.degenerate && mode.logLikelihood > oneGaussian)) return modes;
    return modes.map((mode) => (mode.logLikelihood < oneGaussian - 1 ? { ...mode, degenerate: true } : mode));
  }

  /** Lifts the first bound on σ for the best of the climbs that it stopped. The rest have found no maximum. */
  private *continueBelowBound(modes: readonly Ending[]): Fitter<Mode[]> {
    const free = modes.filter(({ onFirstBound }) => !onFirstBound);
    let waiting = modes.filter(({ onFirstBound }) => onFirstBound).sort((a, b) => b.logLikelihood - a.logLikelihood);
    for (let climbs = 0; climbs < CLIMBS_BELOW_BOUND && waiting.length > 0; climbs++) {
      const [leader] = waiting;
      const end = yield* this.ascend(this.space.toCube(leader.theta), true);
      const alike = waiting.filter(({ logLikelihood }) => logLikelihood >= leader.logLikelihood - SAME_MAXIMUM);
      free.push(...alike.map(() => end));
      waiting = waiting.slice(alike.length);
    }
    return [...free, ...waiting.map((mode) => ({ ...mode, degenerate: true }))];
  }

  /** @param lowest the lowest place in the cube that σ may take */
  private *ascend(start: Float64Array, isQuick: boolean, lowest = 0, merging?: Merging): Fitter<Ending> {
    const { space, noise, sigmaSpan } = this;
    const { sigma } = space;
    const [scratch, ...pool] = rowsOf(1 + Math.max(2 * space.size, 4), space.size);
    const raised = (cube: Float64Array): Float64Array => {
      if (lowest === 0) return cube;
      for (let i = 0; i < cube.length; i++) scratch[i] = i === sigma ? lowest + (1 - lowest) * cube[i] : cube[i];
      return scratch;
    };
    const toTheta = (cube: Float64Array, slot: number): Float64Array | undefined =>
      space.contains(space.at(raised(cube), pool[slot])) ? pool[slot] : undefined;
    // Each increment that sits on a velocity adds −1 to d log L / d log σ. A mere bound on σ leaves it near 0.
    const canDegenerate = lowest === 0 && space.onSigmaFloor(space.low);
    const isDegenerate = (cube: Float64Array, gradient: Float64Array): boolean =>
      canDegenerate && cube[sigma] * sigmaSpan < 1e-3 && gradient[sigma] / sigmaSpan < -0.5;

    const from = lowest > 0 ? start.with(sigma, Math.max(0, (start[sigma] - lowest) / (1 - lowest))) : start;
    const meets = merging?.add();
    const hasMerged: ClimbSettings["hasMerged"] = meets && ((cube, ...rest) => meets(raised(cube), ...rest));
    const settings = {
      noise,
      firstSteps: from.map((place, i) =>
        firstStep(space.parameters[i].kind, place, noise / this.data.increments.length),
      ),
      tolerance: isQuick ? Math.max(1e-3, noise / 2) : noise / 30,
      isQuick,
      isDegenerate,
      hasMerged,
    };
    const { point, value, ending } = yield* translated(climb(from, settings), toTheta);
    return {
      theta: space.at(raised(point)),
      logLikelihood: value,
      degenerate: ending === "degenerate",
      converged: ending !== "out of steps",
      onFirstBound: lowest > 0 && point[sigma] === 0,
    };
  }
}
