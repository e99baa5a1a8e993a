import type { Random } from "../../model/random.js";
import type { Fitter } from "../fitter.js";
import { type Proposal, Stage } from "./proposal.js";

/** Where a flat prior is not zero. */
export type Support = (point: Float64Array) => boolean;

/** One chain of random-walk Metropolis under a flat prior. */
export class Chain {
  /** [k × samples] The draws of the last stage that was kept, one coordinate after another. */
  draws = new Float64Array(0);
  /** The most likely of `draws`. */
  readonly best: Float64Array;
  bestValue = -Infinity;
  candidate: Float64Array;
  private stage: Stage;
  /** The lengths of the stages still to come, the one under way first. */
  private stages: number[] = [];
  /** Draws made in this stage, and how many of the last of them are at `point`. */
  private done = 0;
  private repeats = 0;

  constructor(
    private point: Float64Array,
    private value: number,
    private readonly proposal: Proposal,
    private readonly random: Random,
  ) {
    this.best = point.slice();
    this.candidate = point.slice();
    this.stage = new Stage(point.slice());
  }

  /** Sets the stages to run. The proposal adapts before each, and is frozen within it. The last one's draws are kept. */
  plan(stages: readonly number[]): void {
    this.stages = [...stages];
    const size = this.point.length * stages[stages.length - 1];
    if (this.draws.length !== size) this.draws = new Float64Array(size);
    this.beginStage();
  }

  /** Sets `candidate` to the next point whose likelihood is needed, or returns false when the plan is done. */
  propose(support: Support): boolean {
    while (this.stages.length > 0) {
      if (this.done === this.stages[0]) {
        this.leavePoint();
        this.stages.shift();
        if (this.stages.length > 0) this.beginStage();
        continue;
      }
      this.proposal.draw(this.point, this.random, this.candidate);
      if (support(this.candidate)) return true;
      // Outside the prior is a rejection. Drawing again until inside would make the proposal asymmetric.
      this.done++;
      this.repeats++;
    }
    return false;
  }

  /** Accepts or rejects `candidate`, given its log-likelihood. */
  decide(value: number): void {
    if (value >= this.value || this.random.uniform() < Math.exp(value - this.value)) {
      this.leavePoint();
      [this.point, this.candidate] = [this.candidate, this.point];
      this.value = value;
      this.stage.moves++;
    }
    this.done++;
    this.repeats++;
  }

  private beginStage(): void {
    if (this.stage.draws > 0) this.proposal.adapt(this.stage);
    this.stage = new Stage(this.point.slice());
    this.done = 0;
    this.bestValue = -Infinity;
  }

  /** Records the draws at `point` all at once. Most proposals are rejected, so this saves most of the book-keeping. */
  private leavePoint(): void {
    const { point, draws, done, repeats } = this;
    this.stage.add(point, repeats);
    this.repeats = 0;
    if (this.stages.length > 1 || repeats === 0) return;
    if (this.value > this.bestValue) {
      this.best.set(point);
      this.bestValue = this.value;
    }
    for (let i = 0, end = done; i < point.length; i++, end += this.stages[0]) {
      for (let at = end - repeats; at < end; at++) draws[at] = point[i];
    }
  }
}

/** Runs chains through their stages. They share each batch, but none waits for another to finish a stage. */
export function* runChains(chains: readonly Chain[], stages: readonly number[], support: Support): Fitter<void> {
  for (const chain of chains) chain.plan(stages);
  const live = [...chains];
  const candidates: Float64Array[] = [];
  for (;;) {
    let count = 0;
    for (const chain of live) {
      if (!chain.propose(support)) continue;
      live[count] = chain;
      candidates[count++] = chain.candidate;
    }
    if (count === 0) return;
    if (count < live.length) live.length = candidates.length = count;
    const values = yield candidates;
    for (let i = 0; i < count; i++) live[i].decide(values[i]);
  }
}
