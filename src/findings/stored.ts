// Findings as a store has them. Release 0.1.0 kept only their words, which are read here and nowhere else.

import type { LikelihoodName } from "../../kernels/backend.js";
import { type Finding, type FindingKind, finding, worded } from "./finding.js";

type StoredFit = { readonly model: string } & (
  | { readonly status: "failed"; readonly cause: string }
  | {
      readonly status: "ok" | "unconverged";
      readonly warnings: readonly string[];
      readonly findings?: readonly Finding[];
    }
);

/** @param parameters those of its model, with a number as the value of one that is fixed */
export function findingsOfFit(
  fit: StoredFit,
  { parameters }: { readonly parameters: readonly { kind: string; value: unknown }[] },
  { likelihood }: { readonly likelihood: LikelihoodName },
): Finding[] {
  const subject = { model: fit.model };
  if (fit.status === "failed") return [finding("failed", subject, { cause: fit.cause })];
  const fromWords = (warning: string): Finding => {
    const [kind, ...words] = warning.split(": ");
    return worded(kind as FindingKind, subject, words.join(": "));
  };
  // This was not known when such fits were stored.
  const isBiased =
    likelihood === "positions" &&
    parameters.some(({ kind, value }) => (kind === "spread" || kind === "cv") && value !== 0) &&
    parameters.some(({ kind, value }) => kind === "rate" && typeof value !== "number");
  return [
    ...(fit.findings ?? fit.warnings.map(fromWords)),
    ...(isBiased ? [finding("long durations", subject, {})] : []),
  ];
}

/** That release's words, which stay as they are when a sentence changes. */
const RELEASED: readonly [words: string, kind: FindingKind][] = [
  ["% of the motion lies off the axis", "off axis"],
  [": the positions look smoothed", "smoothed"],
  ["% of the moving steps lie on exactly straight lines", "straight lines"],
  [" likely mislink", "mislinks"],
];

/** @param warnings all that the reading of some files had to say, of which `typed` has those that are findings */
export function findingsOfFiles(warnings: readonly string[], typed: readonly Finding[]): Finding[] {
  const known = new Map(typed.map((one) => [one.message, one]));
  return [...new Set(warnings)].map((remark) => {
    const [, kind] = RELEASED.find(([words]) => remark.includes(words)) ?? [];
    return known.get(remark) ?? (kind ? worded(kind, {}, remark) : finding("reading", {}, { remark }));
  });
}
