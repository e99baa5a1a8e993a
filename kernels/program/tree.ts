// A *tree* is any nest of arrays and plain objects with a `Real` at every leaf.

import { Real } from "./real.js";

/** The same nest, with numbers for leaves. */
export type Numbers<Tree> = Tree extends Real ? number : { readonly [Key in keyof Tree]: Numbers<Tree[Key]> };

/** In the alphabetical order of the keys, so that trees of one type agree however each was written. */
export function leavesOf<Leaf = Real>(tree: unknown, leaves: Leaf[] = []): Leaf[] {
  if (tree instanceof Real || typeof tree === "number") leaves.push(tree as Leaf);
  else if (Array.isArray(tree)) for (const branch of tree) leavesOf(branch, leaves);
  else for (const key of keysOf(tree)) leavesOf((tree as Branches)[key], leaves);
  return leaves;
}

/** A tree of the same form as `tree`, whose leaves are `leaves`. */
export function withLeaves<Tree>(tree: Tree | Numbers<Tree>, leaves: readonly Real[]): Tree {
  return rebuilt(tree, leaves.values()) as Tree;
}

/** A tree of the same form, which holds each leaf's place in `leavesOf`. */
export function placesIn<Tree>(tree: Tree): Numbers<Tree> {
  return rebuilt(tree, leavesOf(tree).keys()) as Numbers<Tree>;
}

/** Combines trees of one form, leaf by leaf. */
export function zipped<Tree>(trees: readonly Tree[], combine: (leaves: Real[]) => Real): Tree {
  const columns = trees.map((tree) => leavesOf(tree));
  const leaves = columns[0].map((_, i) => combine(columns.map((column) => column[i])));
  return withLeaves(trees[0], leaves);
}

type Branches = Readonly<Record<string, unknown>>;

function keysOf(tree: unknown): string[] {
  return Object.keys(tree as Branches).sort();
}

function rebuilt(tree: unknown, leaves: Iterator<unknown>): unknown {
  if (tree instanceof Real || typeof tree === "number") return leaves.next().value;
  if (Array.isArray(tree)) return tree.map((branch) => rebuilt(branch, leaves));
  return Object.fromEntries(keysOf(tree).map((key) => [key, rebuilt((tree as Branches)[key], leaves)]));
}
