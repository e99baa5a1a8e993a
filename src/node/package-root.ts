import { createRequire } from "node:module";
import { dirname } from "node:path";

/** The folder that vjump is installed in. */
export const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve("#package/package.json"));
