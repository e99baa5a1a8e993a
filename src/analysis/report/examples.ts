import { type CheckedFit, checkedFit } from "../../report/detail.js";
import type { FittedReplicate } from "../analysis.js";
import type { Subject } from "./subjects.js";

/** A replicate that is checked and drawn for its group. */
export interface Example {
  readonly subject: Subject;
  readonly replicate: FittedReplicate;
  readonly fit: CheckedFit;
}

/** The residual checks of one take a second or so. */
const MOST_EXAMPLES = 4;

/** The replicate of each subject that has the middle share of time moving, so that the page does not flatter. */
export function examplesOf(subjects: readonly Subject[]): Example[] {
  const moving = ({ measures }: FittedReplicate): number => measures.moving?.estimate ?? 0;
  return subjects.slice(0, MOST_EXAMPLES).map((subject) => {
    const replicate = subject.replicates.toSorted((a, b) => moving(a) - moving(b))[subject.replicates.length >> 1];
    return { subject, replicate, fit: checkedFit(replicate.success, replicate.outcome.task, replicate.data) };
  });
}
