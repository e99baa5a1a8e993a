// The release, built from this repository's history, as a baseline in the same run.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./measure.js";

const ROOT = join(import.meta.dirname, "..");
const RELEASE = "a28d11e";

/** Returns its command's entry point. It is built with the packages that are installed now. */
export function buildRelease() {
  const [cwd, archive] = [join(scratch, RELEASE), join(scratch, "release.tar")];
  const main = join(cwd, "dist", "src", "cli", "main.js");
  if (existsSync(main)) return main;
  mkdirSync(cwd);
  execFileSync("git", ["archive", "--output", archive, RELEASE], { cwd: ROOT });
  execFileSync("tar", ["-xf", archive], { cwd });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  execFileSync("npm", ["run", "build"], { cwd });
  return main;
}
