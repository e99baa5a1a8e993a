// What `tsc` leaves undone: the spec's JSON Schema, and the command's permission to run.

import { chmodSync, writeFileSync } from "node:fs";
import { jsonSchema } from "../dist/src/spec/json-schema.js";

writeFileSync("spec.schema.json", `${JSON.stringify(jsonSchema(), null, 2)}\n`);
chmodSync("dist/src/cli/main.js", 0o755);
