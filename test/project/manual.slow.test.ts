import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { agree, consoleBlocks, consoleIn } from "../../scripts/manual/console.js";
import { analysedAxons } from "../support/axons.js";
import { folderWith } from "../support/command.js";

const folder = folderWith();
const real = consoleIn(folder);
// The manual's analysis of the axons then finds its fits stored.
beforeAll(async () => {
  const axons = await analysedAxons();
  cpSync(axons, join(folder, "results", basename(axons)), { recursive: true });
});

// Blocks share a folder of results, and run in the manual's order. `npm run manual:outputs` mends one that is stale.
it.each(consoleBlocks().map(({ page, block }) => [page, block.split("\n")[0], block]))(
  "%s shows the real output of %s",
  async (_page, _command, block) => {
    const now = await real(block);
    expect(agree(block, now), `The manual shows\n${block}\nbut the output is\n${now}`).toBe(true);
  },
);
