// What the reasons for doubt share.

import { kindOf } from "../../../inference/checks/warnings.js";
import type { Analysis, FittedReplicate } from "../../analysis.js";
import { hasRuns } from "../../candidates.js";
import { someOf } from "../labels.js";

/** By the kind of a fit's warning, what it means in plain words. */
export type Troubles = Readonly<Record<string, string>>;

type Check = (analysis: Analysis) => string[];

/** One sentence about the replicates that meet a condition, or none if none does. */
export function where(
  all: readonly FittedReplicate[],
  meets: (replicate: FittedReplicate) => boolean,
  sentence: (names: string) => string,
): string[] {
  const some = all.filter(meets);
  return some.length > 0
    ? [sentence(some.length === all.length && all.length > 2 ? "every replicate" : someOf(some))]
    : [];
}

export function troubledFits(troubles: Troubles): Check {
  return ({ model, replicates }) =>
    Object.entries(troubles).flatMap(([kind, trouble]) =>
      where(
        replicates,
        ({ transports, success }) => (transports || !hasRuns(model)) && success.fit.warnings.map(kindOf).includes(kind),
        (names) => `In ${names}, ${trouble}.`,
      ),
    );
}

/** The positions are not measurements of each frame, which every model takes them for. */
export function isUnmeasured(warning: string): boolean {
  return warning.includes("positions look smoothed") || warning.includes("lie on exactly straight lines");
}

export function isOffAxis(warning: string): boolean {
  return warning.includes("of the motion lies off the axis");
}
