// A finding is a reason to doubt a result. A check in this folder raises it, and all that shows it reads it as data.

import { someOf } from "../common/words.js";
import { DOUBTS, GRAVE } from "./sentences.js";

const SENTENCES = { ...GRAVE, ...DOUBTS };

export type FindingKind = keyof typeof SENTENCES;
export type Facts<Kind extends FindingKind> =
  Parameters<(typeof SENTENCES)[Kind]> extends [infer Own, ...unknown[]] ? Own : object;

/** What a finding is about. It is empty for a whole study or analysis. */
export interface FindingSubject {
  readonly file?: string;
  readonly model?: string;
  readonly replicates?: readonly string[];
}

export type Finding = {
  [Kind in FindingKind]: {
    readonly kind: Kind;
    /** A grave finding is a sign that the answer itself may be wrong, and is said before it. */
    readonly severity: "grave" | "doubt";
    readonly subject: FindingSubject;
    /** Empty where a store kept only the words. */
    readonly facts: Partial<Facts<Kind>>;
    readonly message: string;
  };
}[FindingKind];

/** Gravest first. */
export const KINDS = Object.keys(SENTENCES) as FindingKind[];

export function finding<Kind extends FindingKind>(kind: Kind, subject: FindingSubject, facts: Facts<Kind>): Finding {
  const { file, model = "", replicates } = subject;
  const sentence = SENTENCES[kind] as (facts: Facts<Kind>, names: string) => string;
  const words = sentence(facts, replicates ? someOf(replicates) : model);
  return { ...worded(kind, subject, file === undefined ? words : `${file}: ${words}`), facts } as Finding;
}

/** A finding of which only the words are known. */
export function worded(kind: FindingKind, subject: FindingSubject, message: string): Finding {
  return { kind, severity: kind in GRAVE ? "grave" : "doubt", subject, facts: {}, message } as Finding;
}

export function isGrave({ severity }: Finding): boolean {
  return severity === "grave";
}

export function messagesOf(findings: Iterable<Finding>): string[] {
  return Array.from(findings, ({ message }) => message);
}

/** A fit's finding as `fits.csv` and the library's `warnings` have it. */
export function warningOf({ kind, message }: Finding): string {
  return `${kind}: ${message}`;
}
