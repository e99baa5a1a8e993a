import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { withStore } from "../../src/node/store/disk-store.js";
import { adoptStudy, readManifest, studyOf } from "../../src/study/manifest.js";
import { MemoryStore } from "../../src/study/memory-store.js";
import { folderWith, ROOT } from "../support/command.js";

it("a study is the same one when the readers have more to say of its files, and another when a setting changes", async () => {
  const store = new MemoryStore();
  await store.write(
    "manifest.json",
    readFileSync(join(ROOT, "test/fixtures/release-0.1/analysis/results/manifest.json"), "utf8"),
  );
  const study = studyOf(readManifest(store));
  const changed = (change) => ({ ...study, conditions: study.conditions.map((one) => ({ ...one, ...change(one) })) });
  expect(
    await adoptStudy(
      store,
      changed(({ source }) => ({ source: { ...source, warnings: ["new"] } })),
    ),
  ).toBeUndefined();
  expect(readManifest(store).plan.sources[0].warnings).toEqual(["new"]);
  const archive = await adoptStudy(
    store,
    changed(({ fitting }) => ({ fitting: { ...fitting, seed: 2 } })),
  );
  expect(JSON.parse(store.text(`${archive}/manifest.json`)).plan.fittings[0].seed).toBe(1);
});

it.each([{ "manifest.json": "not JSON" }, { "manifest.json": '{ "name": "a web app" }', "store/cart.js": "" }])(
  "another program's manifest is refused: %j",
  async (files) => {
    await expect(withStore(folderWith(files), async () => {})).rejects.toThrow("vjump did not write this file");
  },
);
