// `npm run manual:outputs [-- --long PAGE…]`: rewrites the manual's console blocks from what their commands print.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { consoleBlocks, consoleIn } from "./console.js";
import { ROOT, read, WORK } from "./pages.js";

const { values, positionals: pages } = parseArgs({ options: { long: { type: "boolean" } }, allowPositionals: true });
const blocks = [...consoleBlocks(), ...(values.long ? consoleBlocks("console long") : [])];

rmSync(WORK, { recursive: true, force: true });
const real = consoleIn(WORK);
for (const { page, block } of blocks) {
  if (pages.length > 0 && !pages.includes(page)) continue;
  const started = performance.now();
  const now = await real(block);
  const text = read(page).replace(`\n${block}\`\`\``, () => `\n${now}\`\`\``);
  writeFileSync(join(ROOT, page), text);
  const seconds = ((performance.now() - started) / 1000).toFixed(1).padStart(6);
  console.log(`${now === block ? "same   " : "CHANGED"}${seconds} s  ${page}: ${block.split("\n")[0]}`);
}
