import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

export const VERSION: string = require("#package/package.json").version;
/** The folder that vjump is installed in. */
export const PACKAGE_ROOT = dirname(require.resolve("#package/package.json"));
