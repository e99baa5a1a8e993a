import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError, suggest } from "../common/errors.js";
import { PACKAGE_ROOT } from "../common/package-info.js";

/** The path as it was given, unless there is nothing there and it names a bundled experiment such as `figure-5`. */
export function specPath(given: string): string {
  if (existsSync(given)) return given;
  const folder = join(PACKAGE_ROOT, "experiments");
  const bundled = readdirSync(folder).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
  const name = given.replace(/^experiments\//, "").replace(/\.yaml$/, "");
  if (bundled.includes(name)) return join(folder, `${name}.yaml`);
  if (!/^[\w-]+$/.test(given)) return given;
  throw new InputError(given, `there is no such file, nor such a bundled experiment. ${suggest(given, bundled)}`);
}
