import type { Analysis, FittedReplicate } from "../analysis.js";
import { hasRuns } from "../candidates.js";
import { groupMean, sharedMeasures } from "../compare.js";
import type { Interval, Measure, Measures } from "../measures.js";

/** What the answer speaks of: a group, or one of a few files that are in no groups. */
export interface Subject {
  readonly name: string;
  readonly replicates: readonly FittedReplicate[];
  /** Whether any of them shows transport. */
  readonly transports: boolean;
  /** The posterior of a lone replicate, or else the mean over replicates. */
  readonly measures: Measures<Interval>;
}

/** So few files are more likely to be different things than replicates of one. */
const FEW = 3;

/** Where there is no transport, the fit's runs and pauses are whatever its priors say. */
export function isMeaningful(
  { model }: Analysis,
  { transports }: Pick<Subject, "transports">,
  measure: Measure,
): boolean {
  return transports || !hasRuns(model) || !/^(speed|run_|pause_|stuck)/.test(measure);
}

export function subjectsOf({ groups, replicates: all }: Analysis): Subject[] {
  const oneByOne = groups.length === 1 && all.length <= FEW;
  const parts = oneByOne
    ? all.map((one) => ({ name: one.name, replicates: [one] }))
    : groups.map((name) => ({ name, replicates: all.filter(({ group }) => group === name) }));
  return parts.map(({ name, replicates }) => {
    const means = (): Measures<Interval> =>
      Object.fromEntries(sharedMeasures(all).map((measure) => [measure, groupMean(all, measure, name)]));
    const transports = replicates.some((one) => one.transports);
    return { name, replicates, transports, measures: replicates.length === 1 ? replicates[0].measures : means() };
  });
}
