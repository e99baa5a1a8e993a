// `npm run validate [-- PART…]`: holds the product to the paper's own data and results.

import { existsSync } from "node:fs";
import { chosenParts, showFigure } from "../scripts/figures.js";
import { CHECKS, LONG_CHECKS } from "./checks.js";
import { SHARED } from "./tools.js";

if (!existsSync(SHARED)) {
  console.error(
    `The paper's data are not in ${SHARED}. Set VJUMP_SHARED to their folder; docs/validation.md says what it holds.`,
  );
  process.exit(2);
}
for (const check of chosenParts(CHECKS, LONG_CHECKS)) for await (const figure of check()) showFigure(figure);
