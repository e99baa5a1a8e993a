import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError, suggest } from "../../common/errors.js";
import { PACKAGE_ROOT } from "../../common/package-info.js";
import { loadSpec } from "../../spec/load.js";
import type { Spec } from "../../spec/spec.js";
import { fileSafe } from "../../store/files.js";
import { many } from "./flags.js";

/** The spec at a path, or else the bundled experiment of that name, with `--set` applied. */
export function findSpec(given: string, set: unknown): Spec {
  const folder = join(PACKAGE_ROOT, "experiments");
  const bundled = readdirSync(folder).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
  const name = given.replace(/^experiments\//, "").replace(/\.yaml$/, "");
  if (!existsSync(given) && /^[\w-]+$/.test(given) && !bundled.includes(name)) {
    throw new InputError(given, `there is no such file, nor such a bundled experiment. ${suggest(given, bundled)}`);
  }
  return loadSpec(!existsSync(given) && bundled.includes(name) ? join(folder, `${name}.yaml`) : given, {
    set: many(set),
  });
}

/** A study's own folder within `parent`. Its name can lead nowhere else. */
export function folderFor(name: string, parent = "results"): string {
  return join(parent, fileSafe(name, 60));
}
