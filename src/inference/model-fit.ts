import { agrees, FOLLOWS_POSITIONS, type Increments, type Query, tolerance } from "../../kernels/backend.js";
import { effectiveSigma, type Motion } from "../../kernels/motion.js";
import { logLikelihood } from "../../kernels/reference/likelihood.js";
import { smallSigmaIsCostly } from "../../kernels/small-sigma.js";
import { checkAssumptions } from "../findings/assumptions.js";
import { warningOf } from "../findings/finding.js";
import { checkMaximum, checkPosterior } from "../findings/fit.js";
import { findingsOfFit } from "../findings/stored.js";
import { type Model, trueValue } from "../model/model.js";
import { embed } from "../model/nesting.js";
import { extentOf, scaledByNoise } from "../model/priors.js";
import type { Random } from "../model/random.js";
import { Space } from "../model/space.js";
import type { Fit, FitSettings } from "./fit.js";
import type { Fitter } from "./fitter.js";
import { type Importance, type ImportanceSettings, sampleByImportance } from "./importance/sample.js";
import { type McmcSettings, type Posterior, Sampler } from "./mcmc/sample.js";
import { better, countAtBest, type Mode, SAME_MAXIMUM } from "./optimiser/modes.js";
import { Search } from "./optimiser/search.js";
import { asQueries } from "./queries.js";

type Hints = Pick<Query, "typicalSigma" | "rough">;

/** The fit of one model to one dataset, step by step: `maximise`, perhaps `sample`, `reachNested`, then `result`. */
export class ModelFit {
  private readonly space: Space;
  private readonly search: Search;
  /** See `Query`. */
  private readonly family: Motion;
  private modes: Mode[] = [];
  /** The best mode so far, evaluated in double precision. */
  private best?: Mode;
  private posterior?: Pick<Posterior, "marginals" | "converged">;
  private sampled?: Pick<Posterior, "draws">;
  private bestDrawLogLikelihood?: number;
  private importance?: Importance;
  /** The stored fit that this one has taken up. */
  private kept?: Fit;

  /**
   * @param data the one dataset that the back end has loaded
   * @param truth what `data` were simulated from. Without one they are measured, and the model's assumptions are checked.
   */
  constructor(
    model: Model,
    private readonly data: Increments,
    private readonly settings: FitSettings,
    private readonly random: Random,
    private readonly truth?: Model,
  ) {
    const extent = extentOf(data, settings);
    this.space = new Space(model, truth ? scaledByNoise(extent, model) : extent);
    const { size, maker } = this.space;
    this.family = maker.make(this.space.at(Array(size).fill(0.4)));
    this.search = new Search(this.space, data, settings);
  }

  /**
   * @param others fits to the same data. Those nested in this one give it starts.
   * @param kept its fit from before the others joined it, which stands unless they lead to a higher maximum
   */
  *maximise(others: readonly ModelFit[], kept?: Fit): Fitter<void, Query> {
    if (kept && (yield* this.takeUp(kept, others))) return;
    const climbs = this.search.explore(this.settings.starts, this.seedsFrom(others), this.random.branch("starts"));
    const { modes, isFinal } = yield* this.ask(climbs, { rough: true });
    this.modes = modes;
    const top = modes.reduce(better);
    if (top.logLikelihood > -Infinity) {
      // The climbs' values were rough, and one that is wrong may have led them to the wrong place.
      const exact = isFinal ? this.exact(top) : undefined;
      if (exact && agrees(top.logLikelihood, exact.logLikelihood, this.settings, this.data)) this.best = exact;
      else yield* this.polish(top);
    }
    if (this.best) return;
    const hint = smallSigmaIsCostly(this.settings)
      ? "Sigma may be too small for switches: all"
      : "Check the priors and units";
    throw new Error(`no start has a likelihood. ${hint}`);
  }

  /** Samples the posterior, if the settings ask for it. */
  *sample(): Fitter<void, Query> {
    if (this.kept) return;
    const { mcmc, importance } = this.settings;
    if (importance) yield* this.weighDraws(importance);
    else if (mcmc) yield* this.runChains(mcmc, this.truth);
  }

  /** The maximum so far, as a back end would be asked about it. */
  top(): Query & Pick<Mode, "logLikelihood"> {
    const { family, maximum } = this;
    return { dataset: 0, family, motion: this.motion(maximum), logLikelihood: maximum.logLikelihood };
  }

  /** Hands over the draws, which are most of a fit's memory. */
  takeDraws(): Pick<Posterior, "draws"> | undefined {
    const { sampled } = this;
    this.sampled = undefined;
    return sampled;
  }

  /** Makes sure that no model nested in this one has a higher maximum. Returns whether this one's rose. */
  *reachNested(others: readonly ModelFit[]): Fitter<boolean, Query> {
    const before = this.maximum;
    for (const other of others) {
      const rival = other.maximum;
      const theta = rival.logLikelihood > this.maximum.logLikelihood && embed(other.motion(rival), this.space);
      if (!theta || (rival.degenerate && other.space.size > this.space.size)) continue;
      // It is the same process, so it has the same likelihood, to the last digit. Under `positions` that holds unless
      // a state that is never entered raises the floor on the noise in H, and under `camera` unless `wander` cannot be 0.
      const same = { ...rival, theta };
      const exact = FOLLOWS_POSITIONS[this.settings.likelihood] ? this.exact(same) : same;
      const differs = Math.abs(exact.logLikelihood - same.logLikelihood) > 1e-4;
      const isElsewhere = differs || rival.logLikelihood > this.maximum.logLikelihood + SAME_MAXIMUM / 10;
      this.best = differs ? better(this.maximum, exact) : same;
      if (isElsewhere && !rival.degenerate) yield* this.polish(same);
    }
    return this.maximum.logLikelihood > before.logLikelihood;
  }

  result(): Fit {
    const { space, maximum: best, modes, posterior, importance, kept } = this;
    if (kept?.logLikelihood === best.logLikelihood) return kept;
    const isMeasured = !this.truth;
    const marginals = posterior?.marginals;
    const fitted = { model: space.model, motion: this.motion(best), kind: this.settings };
    const search = { starts: kept?.starts ?? modes.length, startsAtBest: countAtBest(modes, best) };
    const parameters = space.parameters.map((one, i) => ({
      mle: best.theta[i],
      low: space.low[i],
      high: space.high[i],
      ...one,
    }));
    const hasHigherSpike = modes.some(
      (mode) => mode.degenerate && mode.logLikelihood > best.logLikelihood + SAME_MAXIMUM,
    );
    const extent = { increments: this.data.increments.length, leastSigma: space.extent.leastSigma };
    const findings = [
      ...(isMeasured ? checkAssumptions(fitted, this.data) : []),
      ...checkPosterior(space.model, parameters, marginals, importance),
      ...checkMaximum({ parameters, hasHigherSpike, ...fitted, ...best, ...search, ...extent }),
    ];
    return {
      ...kept,
      model: space.model.name,
      status: best.converged && posterior?.converged !== false ? "ok" : "unconverged",
      logLikelihood: best.logLikelihood,
      bestDrawLogLikelihood: this.bestDrawLogLikelihood,
      ...search,
      warnings: findings.map(warningOf),
      findings,
      ...(isMeasured && { assumptionsChecked: true }),
      estimates: parameters.map(({ name, mle }, i) => ({ parameter: name, mle, posterior: marginals?.[i] })),
      ...(importance && { importance }),
    };
  }

  private get maximum(): Mode {
    if (!this.best) throw new Error("the model has not been maximised");
    return this.best;
  }

  private seedsFrom(others: readonly ModelFit[]): Float64Array[] {
    return others
      .filter(({ best }) => best)
      .sort((a, b) => b.maximum.logLikelihood - a.maximum.logLikelihood)
      .flatMap((other) => embed(other.motion(other.maximum), this.space) ?? []);
  }

  /** Climbs from the starts that a fresh fit would have besides the stored one's. Returns whether that one stands. */
  private *takeUp(kept: Fit, others: readonly ModelFit[]): Fitter<boolean, Query> {
    const { estimates, logLikelihood, status } = kept;
    const degenerate = findingsOfFit(kept, this.space.model, this.settings).some(({ kind }) => kind === "degenerate");
    const stored = {
      theta: Float64Array.from(estimates, ({ mle }) => mle),
      logLikelihood,
      degenerate,
      converged: true,
    };
    for (const seed of this.seedsFrom(others.filter((other) => !other.kept))) {
      const top = yield* this.ask(this.search.polish(seed), { rough: true });
      const rival = { ...top, logLikelihood: top.logLikelihood - SAME_MAXIMUM };
      if (better(stored, rival) === rival) return false;
    }
    const marginals = estimates.flatMap(({ posterior }) => posterior ?? []);
    if (marginals.length > 0) this.posterior = { marginals, converged: status === "ok" };
    [this.kept, this.best, this.importance] = [kept, stored, kept.importance];
    this.bestDrawLogLikelihood = kept.bestDrawLogLikelihood;
    return true;
  }

  private *runChains(settings: McmcSettings, truth?: Model): Fitter<void, Query> {
    if (this.space.size === 0) return;
    const centre = settings.start === "truth" && truth ? this.nearest(truth) : this.maximum.theta;
    const { bestDraw } = yield* this.keep(
      new Sampler(this.space, settings).sample(centre, this.random.branch("chains")),
    );
    yield* this.polish(this.confirmDraw(bestDraw));
  }

  private *weighDraws(settings: ImportanceSettings): Fitter<void, Query> {
    const { space, maximum, modes, random } = this;
    if (space.size === 0) {
      this.importance = { fellBack: false, logEvidence: maximum.logLikelihood, evaluations: 0, modes: 1 };
      return;
    }
    const found = { best: maximum, isPlain: this.search.isPlain(maximum), modes };
    const sampler = sampleByImportance(space, found, settings, random.branch("importance"));
    const { importance, bestDraw, bestValue } = yield* this.keep(sampler);
    this.importance = importance;
    this.bestDrawLogLikelihood = bestValue;
    if (importance.fellBack) return yield* this.polish(this.confirmDraw(bestDraw));
    // Double precision is dear on a large dataset, and a draw that is plainly below the maximum needs none.
    if (bestValue < maximum.logLikelihood - tolerance(bestValue, this.data.increments.length)) return;
    const draw = this.confirmDraw(bestDraw);
    if (draw.logLikelihood > maximum.logLikelihood) yield* this.polish(draw);
  }

  /** Runs a sampler, and keeps what it finds. */
  private *keep<Found extends Posterior>(sampler: Fitter<Found>): Fitter<Found, Query> {
    const found = yield* this.ask(sampler, this.near(this.maximum));
    this.sampled = found;
    this.posterior = { marginals: found.marginals, converged: found.converged };
    return found;
  }

  /** Evaluates the best draw in double precision, and records its value. */
  private confirmDraw(theta: Float64Array): Mode {
    const draw = this.exact({ ...this.maximum, theta });
    this.bestDrawLogLikelihood = draw.logLikelihood;
    return draw;
  }

  private *polish(from: Mode): Fitter<void, Query> {
    const top = this.exact(yield* this.ask(this.search.polish(from.theta), this.near(from)));
    if (Number.isFinite(top.logLikelihood)) this.best = this.best ? better(this.best, top) : top;
  }

  private exact(mode: Mode): Mode {
    return {
      ...mode,
      logLikelihood: logLikelihood(this.motion(mode), this.data, this.settings, { family: this.family }),
    };
  }

  private motion({ theta }: Mode): Motion {
    return this.space.maker.make(theta);
  }

  /** The truth, brought within the prior. A parameter that it lacks keeps its estimate. */
  private nearest(truth: Model): Float64Array {
    const { space } = this;
    const theta = this.maximum.theta.map(
      (estimate, i) => trueValue(truth, space.model, space.parameters[i]) ?? estimate,
    );
    return space.contains(theta) ? theta : space.at(space.toCube(theta));
  }

  private near(mode: Mode): Hints {
    return { typicalSigma: effectiveSigma(this.motion(mode)) };
  }

  private ask<Result>(fitter: Fitter<Result>, hints: Hints): Fitter<Result, Query> {
    return asQueries(fitter, this.space.maker, { dataset: 0, family: this.family, ...hints });
  }
}
