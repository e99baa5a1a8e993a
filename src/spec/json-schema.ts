import { z } from "zod";
import { specSchema } from "./schema.js";

type Schema = Record<string, unknown>;

/** The spec's JSON Schema, for editors. It is the checked shape, with a sweep's `$name` or arithmetic allowed for any value. */
export function jsonSchema(): Schema {
  const schema = withVariables(z.toJSONSchema(specSchema, { io: "input", target: "draft-7" }));
  return {
    title: "vjump spec",
    ...schema,
    definitions: {
      variable: { type: "string", pattern: "^\\$.+|[\\d.)(*/+-]\\s*\\$.|^[\\d\\s.e()+-]+[*/+-][\\d\\s.e()*/+-]+$" },
    },
  };
}

function withVariables(schema: Schema): Schema {
  const orVariable = (child: unknown): unknown => {
    if (Array.isArray(child)) return child.map(orVariable);
    if (typeof child !== "object" || child === null) return child;
    const { description, default: fallback, ...rest } = withVariables(child as Schema);
    return { description, default: fallback, anyOf: [rest, { $ref: "#/definitions/variable" }] };
  };
  const { properties, additionalProperties, items, anyOf } = schema;
  const entries = Object.entries(properties ?? {}).map(([key, child]) => [key, orVariable(child)]);
  return {
    ...schema,
    properties: properties ? Object.fromEntries(entries) : undefined,
    additionalProperties: orVariable(additionalProperties),
    items: orVariable(items),
    anyOf: Array.isArray(anyOf) ? anyOf.map(withVariables) : undefined,
  };
}
