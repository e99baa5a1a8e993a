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

it("says when the system's glibc is too old for the GPU", async () => {
  const loader = `process.dlopen = () => {
    throw new Error("/lib64/libc.so.6: version \`GLIBC_2.33' not found (required by dawn.node)");
  };`;
  const preload = join(folderWith({ "old-glibc.cjs": loader }), "old-glibc.cjs");
  const { stdout } = await launch(process.execPath, ["--require", preload, MAIN, "backends"], { cwd }).done;
  expect(stdout).toMatch(/gpu +unavailable +WebGPU needs glibc 2\.34 or later.*Use simd/);
});
