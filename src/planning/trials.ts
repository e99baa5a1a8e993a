import { digest } from "../common/digest.js";
import type { Condition, Simulation } from "../spec/spec.js";
import { fitModels } from "../study/fit-models.js";
import type { Success } from "../study/results.js";
import type { Workspace } from "../study/workspace.js";

/** One simulated dataset's fits, or why one of them failed. */
export type Trial = readonly Success[] | { readonly cause: string };

export function succeeded(trial: Trial): trial is readonly Success[] {
  return Array.isArray(trial);
}

/** Simulates and fits datasets as a search asks for them. */
export class Trials {
  /** Fits that were asked for, and those of them that the store had already. */
  readonly fits = { total: 0, reused: 0 };
  private readonly known = new Map<string, { condition: Condition<Simulation>; trials: Trial[] }>();

  constructor(private readonly workspace: Workspace) {}

  /** Every condition that was run, with as many datasets as it had. */
  get conditions(): Condition<Simulation>[] {
    return [...this.known.values()].map(({ condition }) => condition);
  }

  get all(): Trial[] {
    return [...this.known.values()].flatMap(({ trials }) => trials);
  }

  /** The first `count` datasets of a condition. */
  async of(given: Condition<Simulation>, count: number): Promise<Trial[]> {
    const key = digest({ ...given.source, datasets: 0 }, given.fitting);
    const earlier = this.known.get(key)?.trials ?? [];
    if (earlier.length >= count) return earlier.slice(0, count);

    const condition = { ...given, source: { ...given.source, datasets: count } };
    const { fits, done, reused } = await fitModels(
      [{ data: condition.source, fitting: given.fitting }],
      this.workspace,
    );
    const models = condition.fitting.models.length;
    this.fits.total += done - earlier.length * models;
    this.fits.reused += reused - earlier.filter(succeeded).length * models;
    const trials = fits.map((row) => row.find((one) => "cause" in one) ?? row.filter((one) => "fit" in one));
    this.known.set(key, { condition, trials });
    return trials;
  }
}
