import { z } from "zod";
import { type InputError, suggest } from "../common/errors.js";
import { Cursor, type Node, toPlain } from "./node.js";
import { type SpecValues, specSchema } from "./schema.js";

/** The spec's values with their defaults, or an error for the first that has the wrong shape. */
export function checkShape(root: Node): SpecValues {
  const result = specSchema.safeParse(toPlain(root));
  if (result.success) return result.data;
  // A misspelt key also makes the right one missing. The misspelling is the cause.
  const { issues } = result.error;
  throw explain(issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0], new Cursor(root));
}

function explain(issue: z.core.$ZodIssue, root: Cursor): InputError {
  const cursor = root.at(...issue.path);
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const remedy = /^\d+$/.test(key)
      ? "If it is part of a number, write a decimal point."
      : suggest(key, keysAt(issue.path));
    return cursor.at(key).keyError(`there is no key "${key}" here. ${remedy}`);
  }

  const expected =
    issue.code === "invalid_type" && issue.expected === "object" ? "expected a map of keys" : issue.message;
  if (!cursor.node) return cursor.error(`this is missing; ${expected}.`);
  const { text } = cursor;
  const found = text === "" ? "nothing" : `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
  const quoted = cursor.node.kind === "scalar" && typeof cursor.node.value === "string" && /^-?[\d.]+$/.test(text);
  const hint = /^-?\d+,\d+$/.test(text) ? " Write a decimal point." : quoted ? " Quotes make a number text." : "";
  const isFraction = expected.includes("whole") && /\.\d{6}/.test(text);
  return cursor.error(`${expected}, but found ${found}.${isFraction ? " In a grid, add round: true." : hint}`);
}

function keysAt(path: readonly PropertyKey[]): string[] {
  return schemasAt(path).flatMap((schema) => (schema instanceof z.ZodObject ? Object.keys(schema.shape) : []));
}

/** Whether a number can go at `path`, and free text cannot. */
export function takesNumber(path: readonly PropertyKey[]): boolean {
  const schemas = schemasAt(path);
  return schemas.some((one) => one instanceof z.ZodNumber) && !schemas.some((one) => one instanceof z.ZodString);
}

/** Each shape that the value at `path` may have. */
function schemasAt(path: readonly PropertyKey[], schema: unknown = specSchema): unknown[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodPrefault || schema instanceof z.ZodDefault)
    return schemasAt(path, schema.unwrap());
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => schemasAt(path, option));
  if (path.length === 0) return [schema];
  const [key, ...rest] = path;
  if (schema instanceof z.ZodArray) return schemasAt(rest, schema.element);
  if (schema instanceof z.ZodTuple) return schemasAt(rest, schema.def.items[Number(key)] ?? null);
  if (schema instanceof z.ZodRecord) return schemasAt(rest, schema.valueType);
  return schema instanceof z.ZodObject ? schemasAt(rest, schema.shape[String(key)] ?? null) : [];
}
