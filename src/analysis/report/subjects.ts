import { mean } from "../../common/statistics.js";
import { common } from "../../data/stated-units.js";
import type { Analysis, FittedReplicate } from "../analysis.js";
import { groupMean, sharedMeasures } from "../compare.js";
import type { Interval, Measure, Measures, Transport } from "../measures.js";

/** What the answer speaks of: a group, or one of a few files that are in no groups. It shows what any of them does. */
export interface Subject extends Transport {
  readonly name: string;
  readonly replicates: readonly FittedReplicate[];
  /** The posterior of a lone replicate, or else the mean over the replicates that have each measure. */
  readonly measures: Measures<Interval>;
}

/** So few files are more likely to be different things than replicates of one. */
const FEW = 3;

export function subjectsOf({ groups, replicates: all }: Analysis): Subject[] {
  const oneByOne = groups.length === 1 && all.length <= FEW;
  const parts = oneByOne
    ? all.map((one) => ({ name: one.name, replicates: [one] }))
    : groups.map((name) => ({ name, replicates: all.filter(({ group }) => group === name) }));
  return parts.map(({ name, replicates }) => {
    const means = (): Measures<Interval> =>
      Object.fromEntries(
        sharedMeasures(all).map((measure) => [
          measure,
          { ...groupMean(all, measure, name), ...remarksOn(replicates, measure) },
        ]),
      );
    const moving = replicates.filter(({ transports }) => transports);
    const [transports, lacks] = [moving.length > 0, common(moving.map((one) => one.lacks)) ?? undefined];
    return {
      name,
      replicates,
      transports,
      lacks,
      measures: replicates.length === 1 ? replicates[0].measures : means(),
    };
  });
}

/** Why a group has no mean, and a rival's doubt if it is one about most of the replicates. */
function remarksOn(replicates: readonly FittedReplicate[], measure: Measure): Pick<Interval, "note" | "rival"> {
  const own = replicates.flatMap(({ measures }) => measures[measure] ?? []);
  const rivals = own.flatMap(({ rival }) => rival ?? []);
  const [rival] = 2 * rivals.length > own.length ? rivals : [];
  return {
    ...(own.every(({ note }) => note) && { note: own[0]?.note }),
    ...(rival && { rival: { ...rival, estimate: mean(rivals.map(({ estimate }) => estimate)) } }),
  };
}
