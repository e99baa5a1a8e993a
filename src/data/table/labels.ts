import type { Label } from "../tracks/spots.js";
import type { Header } from "./header.js";
import type { Role } from "./heading.js";

export interface LabelColumn extends Label {
  readonly column: number;
}

/** What tables are pooled over. A label that may change along a track, such as its state, is not among them. */
const WORDS: readonly (readonly [kind: Label["kind"], words: string])[] = [
  ["group", "condition|group|treatment|genotype"],
  ["replicate", "replicate|rep|biologicalreplicate"],
  [
    "movie",
    "cell|movie|video|file|filepath|sourcefile|image|kymograph|kymo|axon|neuron|neurite|dendrite|" +
      "experiment|sample|dataset|recording|series|field|fov|well|dish|coverslip|animal|embryo|mouse|larva",
  ],
  ["cluster", "cluster|cid|component"],
];

/** As in `cell`, `Cell ID` or Imaris's `Original Image Name`. */
const KINDS = WORDS.map(
  ([kind, words]) =>
    [kind, new RegExp(`^(original)?(${words})(id|name|label|number|num|no|nr|n|index|idx)?$`)] as const,
);

/** @param assigned the columns that have a role, which may name the group and the replicate */
export function labelColumns({ headings, format }: Header, assigned: ReadonlyMap<Role, number>): LabelColumn[] {
  const roles = new Map([...assigned].map(([role, column]) => [column, role]));
  return headings.flatMap(({ text, key, unit }, column): LabelColumn[] => {
    const [role, name] = [roles.get(column), text || `column ${column + 1}`];
    if (role) return role === "group" || role === "replicate" ? [{ name, kind: role, column }] : [];
    const own = format.labelKind?.(key);
    const kind = own === undefined && unit === undefined ? KINDS.find(([, pattern]) => pattern.test(key))?.[0] : own;
    const isOverruled = (kind === "group" || kind === "replicate") && assigned.has(kind);
    return kind ? [{ name, kind: isOverruled ? "movie" : kind, column }] : [];
  });
}
