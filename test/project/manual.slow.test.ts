import { expect, it } from "vitest";
import { agree, consoleBlocks, consoleIn } from "../../scripts/manual/console.js";
import { folderWith } from "../support/command.js";

const real = consoleIn(folderWith());

// Blocks share a folder of results, and run in the manual's order. `npm run manual:outputs` mends one that is stale.
it.each(consoleBlocks().map(({ page, block }) => [page, block.split("\n")[0], block]))(
  "%s shows the real output of %s",
  async (_page, _command, block) => {
    const now = await real(block);
    expect(agree(block, now), `The manual shows\n${block}\nbut the output is\n${now}`).toBe(true);
  },
);
