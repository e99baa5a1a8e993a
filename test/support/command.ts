import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseString } from "fast-csv";
import { inject } from "vitest";

export const ROOT = join(import.meta.dirname, "..", "..");
export const MAIN = join(ROOT, "dist", "src", "cli", "main.js");

/** A new folder that holds these files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(inject("scratch"), "case-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** Starts a program. `done` gives its status and output. */
export function launch(program, args, options = {}) {
  const child = spawn(program, args, options);
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const done = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, done };
}

/** Runs the built command in a folder. */
export function vjump(cwd, ...args) {
  return launch(process.execPath, [MAIN, ...args], { cwd }).done;
}

/** The same, where anything but success is a fault. */
export async function succeed(cwd, ...args) {
  const result = await vjump(cwd, ...args);
  if (result.status !== 0) throw new Error(`vjump ${args.join(" ")} exited ${result.status}:\n${result.stderr}`);
  return result;
}

export function parseCsv(text) {
  return parseString(text, { headers: true }).toArray();
}

export function table(folder, name) {
  return parseCsv(readFileSync(join(folder, `${name}.csv`), "utf8"));
}

/** The tables that must not depend on how a study was run. */
export function tablesOf(folder) {
  return ["fits", "estimates", "selection", "recovery"].map((name) =>
    readFileSync(join(folder, `${name}.csv`), "utf8"),
  );
}

/** The limit only ends a wait that has gone wrong, so it is far more than any machine needs. */
export async function until(isReady, what) {
  for (const end = Date.now() + 540_000; !(await isReady()); ) {
    if (Date.now() > end) throw new Error(`gave up waiting for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 15));
  }
}
