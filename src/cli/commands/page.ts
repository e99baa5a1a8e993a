import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CommandModule } from "yargs";
import { InputError } from "../../common/errors.js";
import { textFlag } from "../../common/flags.js";
import { PACKAGE_ROOT } from "../../node/package-root.js";
import { outOf } from "../shared/flags.js";
import { say } from "../shared/terminal.js";

/** Every release's page has this. */
const MARK = "<title>vjump</title>";

export const page: CommandModule = {
  command: "page",
  describe: "Write vjump as one HTML file, which analyses tracks and runs studies in a browser",
  builder: (argv) => argv.option("out", textFlag("The file to write (default: vjump.html)")),

  handler(args) {
    const out = outOf(args) ?? "vjump.html";
    if (!/\.html?$/i.test(out))
      throw new InputError("--out", `a browser opens a page by its ending, as in ${out}.html.`);
    if (existsSync(out) && !readFileSync(out, "utf8").includes(MARK))
      throw new InputError(out, "this file is not a page that vjump wrote, so it is kept. Choose another --out.");
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, readFileSync(join(PACKAGE_ROOT, "dist", "page.html")));
    say(`Open ${out} in a browser. It needs no server and no network, and can be passed on as it is.`);
  },
};
