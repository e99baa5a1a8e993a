// Sums such as `$rate / 2`, read by recursive descent. No part of a spec is ever run as code.

import { suggest } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import type { Cursor, Node } from "./node.js";

/** With no leading zero, so that a date is not taken for a difference. */
const NUMBER = /^(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?![\w.])/i;
const WORD = /^[\p{L}\p{N}_]+/u;
/** Below this a double has lost digits. */
const LEAST = 2 ** -1022;

export type Variables = ReadonlyMap<string, Node>;

/** Whether text that stands where a number goes is meant as arithmetic. A number in quotes is not. */
export function isArithmetic(text: string): boolean {
  return /[-+*/($]/.test(text) && !text.startsWith("$$") && Number.isNaN(Number(text));
}

/** @param at where `text` is written */
export function calculate(text: string, variables: Variables, at: Cursor): number {
  if (text.length > LIMITS.expression) throw at.error(`the limit on arithmetic is ${LIMITS.expression} characters.`);
  const refuse = (cause: string): never => {
    throw at.error(`"${text}" ${cause}`);
  };
  if (/^-?[\d.]+--?[\d.]+$/.test(text)) refuse("may be a range. Write [low, high], or put spaces round the minus.");
  let rest = text.trim();
  const skip = (length: number): void => {
    rest = rest.slice(length).trimStart();
  };
  const take = (sign: string): boolean => {
    if (!rest.startsWith(sign)) return false;
    skip(1);
    return true;
  };
  const expect = (what: string): never =>
    refuse(`needs ${what} ${rest ? `before "${rest}"` : "at its end"}. Use numbers, $variables, + - * / and brackets.`);
  const checked = (value: number, isZero: boolean): number =>
    Number.isFinite(value) && (isZero || Math.abs(value) >= LEAST) ? value : refuse("is too large or too small.");

  function sum(): number {
    for (let value = product(); ; ) {
      if (take("+")) value += product();
      else if (take("-")) value -= product();
      else return checked(value, true);
    }
  }

  function product(): number {
    for (let value = factor(); ; ) {
      if (take("/")) value = checked(value / (factor() || refuse("divides by zero.")), value === 0);
      else if (take("*")) {
        const other = factor();
        value = checked(value * other, value === 0 || other === 0);
      } else return value;
    }
  }

  function factor(): number {
    if (take("-")) return -factor();
    if (take("+")) return factor();
    if (take("(")) {
      const value = sum();
      return take(")") ? value : expect("an operator or )");
    }
    if (rest.startsWith("$")) return variable(rest.slice(1));
    const [digits] = NUMBER.exec(rest) ?? expect("a number");
    skip(digits.length);
    return checked(Number(digits), !/^[^e]*[1-9]/i.test(digits));
  }

  /** A name may hold a sign, as `forward-rate` does, so the longest that fits is meant. */
  function variable(ahead: string): number {
    const names = [...variables.keys()];
    const fitting = names.filter((name) => ahead.startsWith(name) && !WORD.test(ahead.slice(name.length)));
    const [name = WORD.exec(ahead)?.[0] ?? ""] = fitting.sort((a, b) => b.length - a.length);
    const node = variables.get(name);
    if (!node) throw unknownVariable(name, variables, at);
    skip(1 + name.length);
    return numberIn(node, at) ?? refuse(`needs $${name} to be a number in every condition.`);
  }

  const value = sum();
  if (rest) expect("an operator");
  // 3 * 0.1 must be the 0.3 that one would type, since a dataset is seeded from its truth.
  const typed = Number(value.toPrecision(10));
  return typed === Number(value.toPrecision(14)) ? typed : value;
}

/** A number, or the value of arithmetic that has no variable. */
export function numberIn(node: Node | undefined, at: Cursor): number | undefined {
  const value = node?.kind === "scalar" ? node.value : undefined;
  if (typeof value === "number") return Number.isFinite(value) ? value : undefined;
  if (typeof value === "string" && isArithmetic(value) && !value.includes("$")) return calculate(value, new Map(), at);
  return undefined;
}

export function unknownVariable(name: string, variables: Variables, at: Cursor): Error {
  const remedy = variables.size > 0 ? suggest(name, [...variables.keys()]) : "This spec has no sweep.";
  return at.error(`$${name} is no sweep variable. ${remedy}`);
}
