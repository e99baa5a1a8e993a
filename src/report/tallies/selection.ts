import { type Criterion, select } from "../../inference/criteria.js";
import type { Success } from "../../study/results.js";

/** How often each criterion selects each model, over one condition's datasets. */
export class Selection {
  /** [criteria][models] */
  readonly selected: number[][];
  /** [criteria] Datasets that took part, and those that could not: a fit failed, or the criterion is not defined. */
  readonly datasets: number[];
  readonly excluded: number[];
  /** For each pair of criteria, the datasets on which both made a choice, and those on which it was the same. */
  readonly pairs: { readonly a: number; readonly b: number; both: number; agreed: number }[];

  constructor(
    private readonly criteria: readonly Criterion[],
    private readonly models: number,
  ) {
    this.selected = criteria.map(() => new Array(models).fill(0));
    this.datasets = criteria.map(() => 0);
    this.excluded = criteria.map(() => 0);
    this.pairs = criteria.flatMap((_, b) => criteria.slice(0, b).map((_, a) => ({ a, b, both: 0, agreed: 0 })));
  }

  add(successes: readonly Success[]): void {
    const choices = this.criteria.map((criterion) =>
      successes.length < this.models ? -1 : select(criterion, successes),
    );
    for (const [c, choice] of choices.entries()) {
      if (choice < 0) {
        this.excluded[c]++;
        continue;
      }
      this.selected[c][choice]++;
      this.datasets[c]++;
    }
    for (const pair of this.pairs) {
      if (choices[pair.a] < 0 || choices[pair.b] < 0) continue;
      pair.both++;
      if (choices[pair.a] === choices[pair.b]) pair.agreed++;
    }
  }
}
