import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { doubtOfCard } from "../../src/node/gpu/cards.js";
import { folderWith } from "../support/command.js";

const TWO = { nvidiactl: "", nvidia0: "", nvidia1: "", "dri/renderD128": "", "dri/renderD129": "" };

it.each([
  [{ SLURM_JOB_ID: "7", CUDA_VISIBLE_DEVICES: "1" }, TWO, "given 1 graphics card, but can reach 2"],
  [{ SLURM_JOB_ID: "7" }, TWO, "given 0 graphics cards, but can reach 2"],
  [
    { CUDA_VISIBLE_DEVICES: "-1" },
    { "dri/card0": "", "dri/renderD128": "" },
    "given 0 graphics cards, but can reach 1",
  ],
])("a job with %j may take another's card", (env, files, words) => {
  expect(doubtOfCard(env, folderWith(files))).toContain(words);
});

it("there is no doubt outside a job, with all the cards, or where the others cannot be opened", () => {
  expect(doubtOfCard({}, folderWith(TWO))).toBeUndefined();
  expect(doubtOfCard({ SLURM_JOB_ID: "7", SLURM_JOB_GPUS: "0,1" }, folderWith(TWO))).toBeUndefined();
  const confined = folderWith({ nvidia1: "", "dri/renderD128": "", "dri/renderD129": "" });
  symlinkSync(join(confined, "hidden"), join(confined, "nvidia0"));
  expect(doubtOfCard({ SLURM_JOB_ID: "7", CUDA_VISIBLE_DEVICES: "0" }, confined)).toBeUndefined();
});
