import { calculate, isArithmetic, unknownVariable, type Variables } from "./arithmetic.js";
import { takesNumber } from "./check-shape.js";
import { type Cursor, type Node, numberNode } from "./node.js";

/**
 * The value under `cursor`, with each `$name` replaced, and arithmetic done where only a number can go. Elsewhere
 * `1/2` may be a file's name. `$$` begins a text that really starts with `$`.
 *
 * @param isSwept whether this is part of a variable's value, whose text stands as it is
 */
export function substitute(cursor: Cursor, variables: Variables, isSwept = false): Node | undefined {
  const { node } = cursor;
  if (!node || !mayVary(node)) return node;
  const below = (key: string | number, child: Node): Node => substitute(cursor.at(key), variables, isSwept) ?? child;
  if (node.kind === "list") return { ...node, items: node.items.map((item, i) => below(i, item)) };
  if (node.kind === "map") {
    return { ...node, entries: new Map([...node.entries].map(([key, child]) => [key, below(key, child)])) };
  }

  const name = !isSwept && node.text.startsWith("$") ? node.text.slice(1) : undefined;
  if (name?.startsWith("$")) return { ...node, value: name, text: name };
  const value = name && variables.get(name);
  if (value) return substitute(cursor.holding({ ...value, usedAt: node.place }), variables, true);
  if (isArithmetic(node.text) && takesNumber(cursor.path))
    return numberNode(calculate(node.text, variables, cursor), node.place);
  if (name === undefined) return node;
  throw unknownVariable(name, variables, cursor);
}

const varying = new WeakMap<Node, boolean>();

/** Any other part is shared by all conditions, which keeps a large sweep cheap. */
function mayVary(node: Node): boolean {
  if (node.kind === "scalar") return typeof node.value === "string" && /[-+*/($]/.test(node.value);
  const found = varying.get(node) ?? (node.kind === "list" ? node.items : [...node.entries.values()]).some(mayVary);
  varying.set(node, found);
  return found;
}
