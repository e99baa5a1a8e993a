import { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, Parser, parseDocument, type YAMLSeq } from "yaml";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import type { Node, Scalar } from "./node.js";

const TOO_DEEP = `this is nested more deeply than the limit of ${LIMITS.specDepth} levels.`;
const TOO_MANY = `the limit is ${grouped(LIMITS.specValues)} values in a spec, with every alias written out.`;

/** @param placeOf names a line, counted from 1 */
export function parseYaml(text: string, placeOf: (line: number) => string): Node {
  checkCharacters(text, placeOf);
  checkExtent(text, placeOf);
  const lines = new LineCounter();
  const placeAt = (offset = 0): string => placeOf(lines.linePos(offset).line);
  // Repeated keys are looked for below: the library's own check is quadratic.
  const options = { lineCounter: lines, stringKeys: true, uniqueKeys: false, prettyErrors: false };
  const document = parseDocument(text, options);
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const cause = fault.code === "MULTIPLE_DOCS" ? "a spec is one document, with no second ---" : fault.message;
    throw new InputError(placeAt(fault.pos[0]), `this is not valid YAML: ${cause}.`);
  }

  const anchors = new Map<string, Subtree>();
  let total = 0;

  /** @param place a value in a map is placed on its key's line */
  function convert(source: unknown, depth: number, place: string): Subtree {
    const before = total;
    let subtree: Omit<Subtree, "size">;
    if (isAlias(source)) {
      const known = anchors.get(source.source);
      if (!known) throw new InputError(place, `*${source.source} names no anchor that is complete by this point.`);
      total += known.size;
      subtree = known;
    } else {
      total++;
      subtree = build(source, depth, place);
    }
    if (depth + subtree.height > LIMITS.specDepth) throw new InputError(place, TOO_DEEP);
    if (total > LIMITS.specValues) throw new InputError(place, TOO_MANY);
    const sized = { ...subtree, size: total - before };
    if ((isMap(source) || isSeq(source) || isScalar(source)) && source.anchor) anchors.set(source.anchor, sized);
    return sized;
  }

  function build(source: unknown, depth: number, place: string): Omit<Subtree, "size"> {
    let height = 0;
    const child = (value: unknown, at: unknown): Node => {
      const offset = isScalar(at) || isMap(at) || isSeq(at) || isAlias(at) ? at.range?.[0] : undefined;
      const subtree = convert(value, depth + 1, offset === undefined ? place : placeAt(offset));
      height = Math.max(height, subtree.height);
      return subtree.node;
    };
    if (isSeq(source)) {
      checkCommas(source, text, place);
      return {
        node: { kind: "list", place, items: source.items.map((item) => child(item, item)) },
        height: height + 1,
      };
    }
    if (!isMap(source)) return { node: scalar(source, place), height };
    const pairs = source.items.map(({ key, value }): [string, Node] => [scalar(key, place).text, child(value, key)]);
    return { node: { kind: "map", place, entries: merge(pairs) }, height: height + 1 };
  }

  return convert(document.contents, 0, placeOf(1)).node;
}

interface Subtree {
  readonly node: Node;
  readonly size: number;
  readonly height: number;
}

function scalar(source: unknown, place: string): Extract<Node, { kind: "scalar" }> {
  if (!isScalar(source)) return { kind: "scalar", place, value: null, text: "" };
  const text = source.source ?? String(source.value);
  return {
    kind: "scalar",
    place,
    value: typeof source.value === "object" && source.value ? text : (source.value as Scalar),
    text,
  };
}

/** A map's entries, with those that `<<: *anchor` brings. */
function merge(pairs: readonly [string, Node][]): Map<string, Node> {
  const entries = new Map<string, Node>();
  const own = new Set<string>();
  for (const [key, value] of pairs) {
    if (own.has(key)) throw new InputError(value.place, `"${key}" is given twice.`);
    if (key === "__proto__" || key === "") throw new InputError(value.place, `"${key}" cannot be a key.`);
    own.add(key);
    if (key !== "<<" || value.kind !== "map") entries.set(key, value);
    else for (const [name, inherited] of value.entries) if (!entries.has(name)) entries.set(name, inherited);
  }
  return entries;
}

/** YAML reads `[0,5, 1,5]` as four whole numbers, which is not what someone who writes decimal commas means. */
function checkCommas({ flow, range }: YAMLSeq, text: string, place: string): void {
  const inside = flow && range ? text.slice(range[0] + 1, range[1] - 1).trim() : "";
  const parts = inside.split(/,\s+/);
  const suspect = parts.find((part) => /^-?\d+,\d+$/.test(part) && (parts.length > 1 || /,0\d/.test(part)));
  if (suspect && !inside.includes(".")) {
    throw new InputError(place, `is ${suspect} one number or two? Write a decimal point, or a space after the comma.`);
  }
}

/** A no-break space, pasted from a page, looks like the space that YAML needs and is not. */
function checkCharacters(text: string, placeOf: (line: number) => string): void {
  const line = text.split("\n").findIndex((row) => /^ *\u00a0|^[^#"']*[:,-]\u00a0/.test(row));
  if (line >= 0)
    throw new InputError(placeOf(line + 1), "this line has a no-break space. Type an ordinary one in its place.");
}

/** Refuses, token by token, what would exhaust the stack or the heap if it were built whole. */
function checkExtent(text: string, placeOf: (line: number) => string): void {
  let line = 0;
  let tokens = 0;
  const parser = new Parser(() => line++);
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > LIMITS.specDepth + 3) throw new InputError(placeOf(line + 1), TOO_DEEP);
    if (++tokens > 6 * LIMITS.specValues) throw new InputError(placeOf(line + 1), TOO_MANY);
  }
}
