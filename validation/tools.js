import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseString } from "fast-csv";
import { SHARED } from "../scripts/shared-folder.js";

export { SHARED, sharedSpec } from "../scripts/shared-folder.js";

const MAIN = join(import.meta.dirname, "..", "dist", "src", "cli", "main.js");
const scratch = mkdtempSync(join(tmpdir(), "vjump-validate-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function newFolder() {
  return mkdtempSync(join(scratch, "study-"));
}

export function vjump(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`vjump ${args.join(" ")} exited ${status}:\n${stderr}`);
  return stdout;
}

export function parseCsv(text) {
  return parseString(text, { headers: true }).toArray();
}

export function sharedCsv(path) {
  return parseCsv(readFileSync(join(SHARED, "data", path), "utf8"));
}

/** Runs a spec afresh, and returns a reader of its tables. */
export function run(spec, ...settings) {
  const out = newFolder();
  vjump("run", spec, "--out", out, "--backend", "simd", ...settings.flatMap((setting) => ["--set", setting]));
  return (table) => parseCsv(readFileSync(join(out, `${table}.csv`), "utf8"));
}

/** The one row with these values. */
export function only(rows, wanted) {
  const found = rows.filter((row) => Object.entries(wanted).every(([column, value]) => row[column] === value));
  if (found.length !== 1) throw new Error(`${found.length} rows have ${JSON.stringify(wanted)}`);
  return found[0];
}

/** The largest size among differences. A missing one spoils it. */
export function worst(differences) {
  return differences.length > 0 ? Math.max(...differences.map(Math.abs)) : Number.NaN;
}
