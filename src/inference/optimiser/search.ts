import { FOLLOWS_POSITIONS, type Increments, type LikelihoodKind } from "../../../kernels/backend.js";
import { CLIMBS_BELOW_BOUND, FIRST_SIGMA_BOUND, smallSigmaIsCostly } from "../../../kernels/small-sigma.js";
import { dot } from "../../data/dataset.js";
import type { Random } from "../../model/random.js";
import type { Space } from "../../model/space.js";
import { type Fitter, together, translated } from "../fitter.js";
import { climb } from "./climb.js";
import { likeliestGuess } from "./guesses.js";
import { Starts } from "./starts.js";

/** Two climbs that end this close in log-likelihood have found the same maximum. */
export const SAME_MAXIMUM = 0.02;
/** A climb has gone astray if it ends this far below the best for each increment. */
const ASTRAY = 0.5;
/** Starts are climbed this many at a time, which bounds the memory however many are asked for. */
const ROUND = 128;

export interface Mode {
  readonly theta: Float64Array;
  readonly logLikelihood: number;
  /** σ is on its floor and the likelihood still rises as it shrinks. This is no maximum. */
  readonly degenerate: boolean;
  readonly converged: boolean;
}

interface Ending extends Mode {
  /** σ ended on the first bound, which is no bound of its prior. */
  readonly onFirstBound: boolean;
}

/** Any true maximum beats a degenerate one. */
export function better(a: Mode, b: Mode): Mode {
  const rank = (mode: Mode): number => (mode.logLikelihood === -Infinity ? 0 : mode.degenerate ? 1 : 2);
  return (rank(b) - rank(a) || b.logLikelihood - a.logLikelihood) > 0 ? b : a;
}

/** The first round of `starts: auto`. Short tracks get more, being both cheap and rugged. */
export function plannedStarts(parameters: number, increments: number): number {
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
   * Climbs from `count` starts, each of `seeds` and the model's own start, and returns where every climb ended. With
   * `auto`, starts that disagree bring twice as many again.
   */
  *explore(count: number | "auto", seeds: readonly Float64Array[], random: Random): Fitter<Mode[]> {
    const { space, data } = this;
    if (space.size === 0) return [yield* this.ascend(new Float64Array(0), 0)];
    const starts = new Starts(space, data, this.kind);
    const given = [...seeds, ...(yield* likeliestGuess(space, () => starts.draw(0, random.branch("guess"))))];
    const modes = yield* together(given.map((theta) => this.ascend(space.toCube(theta), 1e-3)));
    const first = count === "auto" ? plannedStarts(space.size, data.increments.length) : count;

    for (let done = 0, wanted = first; done < wanted; ) {
      const round = Array.from({ length: Math.min(ROUND, wanted - done) }, () =>
        starts.draw(done, random.branch(done++)),
      );
      modes.push(...(yield* together(round.map((cube) => this.ascend(cube, 1e-3, this.firstBound)))));
      if (count === "auto" && done === first && !this.agree(modes)) wanted *= 3;
    }
    return this.withoutFailedClimbs(yield* this.continueBelowBound(modes));
  }

  /** Climbs the last of the way. */
  polish(theta: Float64Array): Fitter<Mode> {
    return this.ascend(this.space.toCube(theta), 0);
  }

  /** Whether two climbs in three reached the best maximum. */
  private agree(modes: Mode[]): boolean {
    if (!FOLLOWS_POSITIONS[this.kind.likelihood]) return 3 * countAtBest(modes) >= 2 * modes.length;
    // With little noise many climbs go astray, and end far below. Those are no sign of a rival maximum.
    const best = this.withoutFailedClimbs(modes).reduce(better);
    const rivals = modes.filter(
      ({ logLikelihood }) => logLikelihood > best.logLikelihood - ASTRAY * this.data.increments.length,
    );
    return 3 * countAtBest(modes, best) >= 2 * Math.max(rivals.length, 3);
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
      const end = yield* this.ascend(this.space.toCube(leader.theta), 1e-3);
      const alike = waiting.filter(({ logLikelihood }) => logLikelihood >= leader.logLikelihood - SAME_MAXIMUM);
      free.push(...alike.map(() => end));
      waiting = waiting.slice(alike.length);
    }
    return [...free, ...waiting.map((mode) => ({ ...mode, degenerate: true }))];
  }

  /** @param lowest the lowest place in the cube that σ may take */
  private *ascend(start: Float64Array, tolerance: number, lowest = 0): Fitter<Ending> {
    const { space, noise, sigmaSpan } = this;
    const { sigma } = space;
    const raised = (cube: Float64Array): Float64Array =>
      lowest > 0 ? cube.with(sigma, lowest + (1 - lowest) * cube[sigma]) : cube;
    const pool: Float64Array[] = [];
    const toTheta = (cube: Float64Array, slot: number): Float64Array | undefined => {
      pool[slot] ??= new Float64Array(space.size);
      return space.contains(space.complete(pool[slot].fill(Number.NaN), raised(cube))) ? pool[slot] : undefined;
    };
    // Each increment that sits on a velocity adds −1 to d log L / d log σ. A mere bound on σ leaves it near 0.
    const canDegenerate = lowest === 0 && space.onSigmaFloor(space.low);
    const isDegenerate = (cube: Float64Array, gradient: Float64Array): boolean =>
      canDegenerate && cube[sigma] * sigmaSpan < 1e-3 && gradient[sigma] / sigmaSpan < -0.5;

    const from = lowest > 0 ? start.with(sigma, Math.max(0, (start[sigma] - lowest) / (1 - lowest))) : start;
    const settings = { noise, tolerance: Math.max(tolerance, noise / 30), isDegenerate };
    const { point, value, ending } = yield* translated(climb(from, settings), toTheta);
    return {
      theta: space.complete(new Float64Array(space.size).fill(Number.NaN), raised(point)),
      logLikelihood: value,
      degenerate: ending === "degenerate",
      converged: ending !== "out of steps",
      onFirstBound: lowest > 0 && point[sigma] === 0,
    };
  }
}

/** How many climbs reached `best`, which is the best of them unless given. */
export function countAtBest(modes: readonly Mode[], best: Mode = modes.reduce(better)): number {
  const reached = (mode: Mode): boolean =>
    mode.degenerate === best.degenerate && mode.logLikelihood >= best.logLikelihood - SAME_MAXIMUM;
  return modes.filter(reached).length;
}
