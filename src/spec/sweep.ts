import { suggest } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import { RESERVED_COLUMNS } from "./columns.js";
import { type Cursor, type Node, toText } from "./node.js";

const LONGEST_LABEL = 60;

export interface Sweep {
  readonly variables: readonly string[];
  /** [conditions][variables] */
  readonly conditions: readonly (readonly Node[])[];
}

/** A map of lists gives every combination, the last variable changing fastest. A list of maps gives those. */
export function readSweep(sweep: Cursor): Sweep {
  if (!sweep.node) return { variables: [], conditions: [[]] };
  if (sweep.node.kind === "scalar") throw sweep.error("expected a map of lists, or a list of maps.");
  const first = namesIn(sweep);
  checkNames(sweep, RESERVED_COLUMNS);
  const conditions = sweep.node.kind === "list" ? listed(sweep, first.keys) : combined(sweep);

  const seen = new Set<string>();
  for (const values of conditions) {
    const label = JSON.stringify(values.map(toText));
    if (seen.has(label)) throw sweep.error(`the condition ${label} comes twice.`);
    seen.add(label);
  }
  return { variables: first.keys, conditions };
}

/** Refuses a variable that has the name of one of the results' columns. */
export function checkNames(sweep: Cursor, columns: ReadonlySet<string>): void {
  const names = namesIn(sweep);
  const name = names.keys.find((key) => columns.has(key));
  if (!name) return;
  let free = `${name}_value`;
  while (columns.has(free) || names.keys.includes(free)) free = `swept_${free}`;
  const remedy = `Call it "${free}" here, and write $${free} in place of $${name}.`;
  throw names.at(name).error(`"${name}" is a column of the results, so a sweep variable needs another name. ${remedy}`);
}

/** The map whose keys are the variables. */
function namesIn(sweep: Cursor): Cursor {
  return sweep.node?.kind === "list" ? sweep.at(0) : sweep;
}

/** A model or a truth is too long to name a condition in a table, so it goes by its place among the variable's. */
export function labelsOf({ variables, conditions }: Sweep): string[][] {
  const maps = variables.map(() => new Map<string, string>());
  return conditions.map((values) =>
    values.map((value, v) => {
      const text = toText(value);
      if (text.length <= LONGEST_LABEL || value.kind === "scalar") return text;
      if (!maps[v].has(text)) maps[v].set(text, `#${maps[v].size + 1}`);
      return maps[v].get(text) ?? text;
    }),
  );
}

function listed(sweep: Cursor, variables: readonly string[]): Node[][] {
  if (sweep.items.length === 0) throw sweep.error("the list of conditions is empty.");
  return sweep.items.map((condition) => {
    if (condition.node?.kind !== "map") throw condition.error("expected a map, such as { p: 0.1 }.");
    const stray = condition.keys.find((name) => !variables.includes(name));
    if (stray) throw condition.at(stray).error(`the first condition has no "${stray}". ${suggest(stray, variables)}`);
    return variables.map((name) => {
      const { node } = condition.at(name);
      if (!node) throw condition.error(`this condition gives no "${name}", as the first does.`);
      return node;
    });
  });
}

function combined(sweep: Cursor): Node[][] {
  const lists = sweep.keys.map((name) => {
    const { node } = sweep.at(name);
    if (node?.kind === "list" && node.items.length > 0) return node.items;
    throw sweep.at(name).error("expected a list of one value or more, such as [1, 2].");
  });
  const count = lists.reduce((product, list) => product * list.length, 1);
  if (count > LIMITS.conditions) {
    const limits = `${grouped(LIMITS.conditions)} conditions, and ${grouped(LIMITS.fits)} fits in a study`;
    throw sweep.error(`this makes ${grouped(count)} conditions. The limit is ${limits}.`);
  }
  return lists.reduce<Node[][]>((rows, list) => rows.flatMap((row) => list.map((value) => [...row, value])), [[]]);
}

/** The value under `cursor`, with each `$name` replaced. `$$` begins a text that really starts with `$`. */
export function substitute(cursor: Cursor, variables: readonly string[], values: readonly Node[]): Node | undefined {
  const { node } = cursor;
  if (!node || !hasVariable(node)) return node;
  const below = (key: string | number, child: Node): Node => substitute(cursor.at(key), variables, values) ?? child;
  if (node.kind === "list") return { ...node, items: node.items.map((item, i) => below(i, item)) };
  if (node.kind === "map") {
    return { ...node, entries: new Map([...node.entries].map(([key, child]) => [key, below(key, child)])) };
  }

  const name = node.text.slice(1);
  if (name.startsWith("$")) return { ...node, value: name, text: name };
  if (variables.includes(name)) return values[variables.indexOf(name)];
  const remedy = variables.length > 0 ? suggest(name, variables) : "This spec has no sweep.";
  throw cursor.error(`$${name} is no sweep variable. ${remedy}`);
}

const variableIn = new WeakMap<Node, boolean>();

/** A part with no `$name` is shared by all conditions, which keeps a large sweep cheap. */
export function hasVariable(node: Node): boolean {
  if (node.kind === "scalar") return typeof node.value === "string" && node.value.startsWith("$");
  const found =
    variableIn.get(node) ?? (node.kind === "list" ? node.items : [...node.entries.values()]).some(hasVariable);
  variableIn.set(node, found);
  return found;
}
