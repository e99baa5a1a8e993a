import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, launch, MAIN } from "../../support/command.js";
import { STUDY } from "../../support/specs.js";

const cwd = folderWith({ "study.yaml": STUDY });

it.skipIf(process.platform !== "linux")("a GPU that is named and absent is refused, never swapped", async () => {
  const options = { cwd, env: { ...process.env, VK_ICD_FILENAMES: join(cwd, "none.json") } };
  const refused = await launch(
    process.execPath,
    [MAIN, "run", "study.yaml", "--backend", "gpu", "--out", "none"],
    options,
  ).done;
  expect([refused.status, existsSync(join(cwd, "none"))]).toEqual([2, false]);
  expect((await launch(process.execPath, [MAIN, "backends"], options).done).stdout).toMatch(
    /gpu +unavailable +WebGPU found no adapter/,
  );
});
