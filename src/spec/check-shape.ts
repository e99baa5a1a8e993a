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
    return cursor.at(key).error(`there is no key "${key}" here. ${remedy}`);
  }

  const expected =
    issue.code === "invalid_type" && issue.expected === "object" ? "expected a map of keys" : issue.message;
  if (!cursor.node) return cursor.error(`this is missing; ${expected}.`);
  const { text } = cursor;
  const found = text === "" ? "nothing" : `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
  const quoted = cursor.node.kind === "scalar" && typeof cursor.node.value === "string" && /^-?[\d.]+$/.test(text);
  const hint = /^-?\d+,\d+$/.test(text) ? " Write a decimal point." : quoted ? " Quotes make a number text." : "";
  return cursor.error(`${expected}, but found ${found}.${hint}`);
}

/** The keys that the schema allows in the map at `path`. */
function keysAt(path: readonly PropertyKey[], schema: unknown = specSchema): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodPrefault) return keysAt(path, schema.unwrap());
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(path, option));
  if (schema instanceof z.ZodArray) return keysAt(path.slice(1), schema.element);
  if (schema instanceof z.ZodRecord) return keysAt(path.slice(1), schema.valueType);
  if (!(schema instanceof z.ZodObject)) return [];
  return path.length === 0 ? Object.keys(schema.shape) : keysAt(path.slice(1), schema.shape[String(path[0])]);
}
