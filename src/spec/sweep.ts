import { suggest } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import { numberIn } from "./arithmetic.js";
import { RESERVED_COLUMNS } from "./columns.js";
import { type Cursor, type Node, numberNode, toText } from "./node.js";

const LONGEST_LABEL = 60;
const GRID_KEYS = ["from", "to", "steps", "scale", "round"];

/** The variable that `data.truths` puts first in a sweep. */
const GENERATOR = "generator";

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

/** The same sweep for each of several truths in turn. */
export function withTruths(sweep: Sweep, truths: Cursor, written: Cursor): Sweep {
  if (!truths.node) return sweep;
  const { keys, place } = truths;
  if (keys.length === 0) throw truths.error("expected a map of names, each with a model to simulate.");
  checkNames(written, new Set([GENERATOR]));
  checkCount(keys.length * sweep.conditions.length, truths);
  const names = keys.map((name): Node => ({ kind: "scalar", place, value: name, text: name }));
  const conditions = names.flatMap((name) => sweep.conditions.map((values) => [name, ...values]));
  return { variables: [GENERATOR, ...sweep.variables], conditions };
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
  const variables = sweep.keys.map((name) => valuesOf(sweep.at(name)));
  const count = variables.reduce((product, { length }) => product * length, 1);
  checkCount(count, sweep);
  const lists = variables.map((values) => Array.from({ length: values.length }, (_, i) => values.at(i) as Node));
  return lists.reduce<Node[][]>((rows, list) => rows.flatMap((row) => list.map((value) => [...row, value])), [[]]);
}

function checkCount(count: number, at: Cursor): void {
  if (count <= LIMITS.conditions) return;
  const limits = `${grouped(LIMITS.conditions)} conditions, and ${grouped(LIMITS.fits)} fits in a study`;
  throw at.error(`this makes ${grouped(count)} conditions. The limit is ${limits}.`);
}

/** A list, or a grid whose values are made only once their number is known to be allowed. */
function valuesOf(at: Cursor): Pick<readonly Node[], "length" | "at"> {
  const { node } = at;
  if (node?.kind === "list" && node.items.length > 0) return node.items;
  if (node?.kind !== "map")
    throw at.error(
      "expected a list of one value or more, such as [1, 2], or a grid such as { from: 1, to: 2, steps: 5 }.",
    );
  const stray = at.keys.find((key) => !GRID_KEYS.includes(key));
  if (stray) throw at.at(stray).error(`a grid has no key "${stray}". ${suggest(stray, GRID_KEYS)}`);
  const [from, to, steps] = GRID_KEYS.slice(0, 3).map((key) => {
    const value = numberIn(at.at(key).node, at.at(key));
    if (value === undefined) throw at.at(key).error("expected a number. A grid needs from, to and steps.");
    return value;
  });
  const scale = at.at("scale").text || "linear";
  if (scale !== "linear" && scale !== "log")
    throw at.at("scale").error(`expected linear or log, but found "${scale}".`);
  const round = at.at("round").text || "false";
  if (round !== "true" && round !== "false") throw at.at("round").error("expected true or false.");
  if (!Number.isInteger(steps) || steps < (from === to ? 1 : 2))
    throw at.at("steps").error("expected how many values there are, with both ends: a whole number, 2 or more.");
  if (scale === "log" && Math.sign(from) * Math.sign(to) <= 0)
    throw at.error("a log grid cannot reach or cross 0. Move its ends, or make it linear.");
  checkCount(steps, at);

  const between = (u: number): number => {
    if (scale === "log") return from * (to / from) ** u;
    const value = (1 - u) * from + u * to;
    return Math.abs(value) < 1e-14 * Math.abs(to - from) ? 0 : value;
  };
  // Rounded, a value is the one that a user would type, and that a finer grid has too. So their fits are shared.
  const valueAt = (i: number): number =>
    i === 0 ? from : i === steps - 1 ? to : Number(between(i / (steps - 1)).toPrecision(12));
  return { length: steps, at: (i) => numberNode(round === "true" ? Math.round(valueAt(i)) : valueAt(i), node.place) };
}
