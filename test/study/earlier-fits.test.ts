import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { cpuBackend } from "../../src/node/backends.js";
import { prepareStored, withStore } from "../../src/node/store/disk-store.js";
import { parseSpec } from "../../src/spec/load.js";
import { MemoryStore } from "../../src/study/memory-store.js";
import { tally, WHOLE } from "../../src/study/pending.js";
import { prepare } from "../../src/study/prepare.js";
import { Results } from "../../src/study/results.js";
import { fitStudy } from "../../src/study/run-study.js";
import { inThreadExecutor } from "../../src/study/workspace.js";
import { folderWith, ROOT } from "../support/command.js";
import { fitInFolder, onThisThread } from "../support/folders.js";
import { TWO_STATE_TRUTH } from "../support/specs.js";

const free = { extends: "two-state" };
const MODELS = {
  free,
  slow: { ...free, fix: { rate_backward: 0.5 } },
  known: { ...free, fix: { rate_backward: 0.5, rate_forward: 1, v_forward: 2000, v_backward: -1500 } },
};
const studyOf = (names, more) =>
  prepare(
    parseSpec(
      JSON.stringify({
        dt: 0.3,
        sweep: { frames: [30, 40] },
        data: { truth: TWO_STATE_TRUTH, increments: "$frames", datasets: 2 },
        models: Object.fromEntries(names.map((name) => [name, MODELS[name]])),
        method: "optimize",
        optimize: { starts: 2 },
        ...more,
      }),
    ),
  );

/** Gives the progress, the warnings, and each task that was fitted. */
async function run(prepared, store, options) {
  const [inner, items, warnings] = [inThreadExecutor(cpuBackend("simd")), [], []];
  const executor = { ...inner, run: (job) => items.push(job) && inner.run(job, store) };
  const workspace = { store, executorFor: () => executor, onWarning: (text) => warnings.push(text) };
  return { ...(await fitStudy(prepared, workspace, options)), items, warnings };
}

async function fitsIn(store) {
  const all = [];
  for await (const { record } of new Results(store).outcomes()) all.push(record.fits);
  return all;
}

describe("a study that grows", () => {
  it("fits only the new model, over shards, and ends as a fresh one does", async () => {
    const [store, fresh, whole] = [new MemoryStore(), new MemoryStore(), await studyOf(["known", "free", "slow"])];
    await run(await studyOf(["free", "known"]), store);
    expect(await tally(whole.study, store, WHOLE)).toMatchObject({ fits: 12, pendingFits: 4, unrelatedTasks: 0 });
    for (const index of [2, 1])
      expect(await run(whole, store, { shard: { index, count: 2 } })).toMatchObject({
        done: 6,
        reused: 4,
        warnings: [],
      });
    await run(whole, fresh);
    const [grown, wanted] = [(await fitsIn(store)).flat(), (await fitsIn(fresh)).flat()];
    expect(grown.filter(({ keptFrom }) => !keptFrom).map(({ model }) => model)).toEqual(Array(4).fill("slow"));
    expect(grown.map((fit) => [fit.model, fit.logLikelihood])).toEqual(
      wanted.map((fit) => [fit.model, expect.closeTo(fit.logLikelihood, 2)]),
    );
    expect(await run(await studyOf(["slow", "free"]), store)).toMatchObject({ done: 8, reused: 8, items: [] });
    expect(await fitsIn(store)).toHaveLength(4);
  });

  it("keeps no fit whose prior or settings have changed", async () => {
    const store = new MemoryStore();
    await run(await studyOf(["free", "known"]), store);
    const pending = async (more) => (await tally((await studyOf(["free"], more)).study, store, WHOLE)).pendingFits;
    const changes = [{}, { switches: 2 }, { models: { free: { ...free, sigma: [0, 99] } } }];
    expect(await Promise.all(changes.map(pending))).toEqual([0, 4, 4]);
  });

  it("raises a kept maximum that a new, nested model beats", async () => {
    const store = new MemoryStore();
    await run(await studyOf(["free"]), store);
    for (const key of [...store.entries.keys()]) {
      const record = store.record(key);
      store.entries.delete(key);
      store.add({ ...record, fits: record.fits.map((fit) => ({ ...fit, logLikelihood: fit.logLikelihood - 50 })) });
    }
    await run(await studyOf(["free", "slow"]), store);
    for (const [richer, simpler] of await fitsIn(store))
      expect(richer.logLikelihood).toBeGreaterThanOrEqual(simpler.logLikelihood);
  });

  it("keeps the surrogates of its tests", async () => {
    const [store, tests] = [new MemoryStore(), [{ simpler: "known", richer: "slow", replicates: 2 }]];
    await run(await studyOf(["known", "slow"], { tests }), store);
    const grown = await studyOf(["known", "slow", "free"], { tests });
    const { items, ...progress } = await run(grown, store);
    expect([items.length, progress]).toMatchObject([4, { total: 28, reused: 24, done: 28 }]);
    expect((await tally(grown.study, store, WHOLE)).pendingTasks).toBe(0);
  });

  it("keeps the fits that release 0.1.0 stored", async () => {
    const out = folderWith();
    cpSync(join(ROOT, "test/fixtures/format-1/results"), out, { recursive: true });
    const { study, measured } = await prepareStored(join(out, "manifest.json"), out);
    const [known] = (await studyOf(["known"])).study.conditions[0].fitting.models;
    const conditions = study.conditions.map((one) => ({
      ...one,
      fitting: { ...one.fitting, models: [...one.fitting.models, { ...known, name: "added" }] },
    }));
    const before = await withStore(out, fitsIn);
    const { reused } = await fitInFolder({ study: { ...study, conditions }, measured }, { out }, onThisThread);
    expect(reused).toBe(before.flat().length);
    expect((await withStore(out, fitsIn)).map((fits) => fits.slice(0, -1))).toMatchObject(before);
  });
});

it("takes dataset 1 of every condition before dataset 2 of any", async () => {
  const { items } = await run(await studyOf(["known"]), new MemoryStore());
  expect(items.map(({ dataset, data }) => `${dataset}/${data.increments}`)).toEqual(["1/30", "1/40", "2/30", "2/40"]);
});

it.each([
  ["only goes forward", { states: { only: { velocity: 2000 } }, sigma: 5 }, 20],
  ["only goes back", { states: { only: { velocity: -2000 } }, sigma: 0 }, 20],
  ["never moves", { states: { only: { velocity: 0 } }, sigma: 0 }, 20],
  ["has one increment", TWO_STATE_TRUTH, 1],
])("fits the presets to a dataset that %s", async (_, truth, increments) => {
  const models = { two: free, three: { extends: "three-state" } };
  const sweep = { kind: ["track", "positions"] };
  const store = new MemoryStore();
  await run(await studyOf([], { sweep, likelihood: "$kind", data: { truth, increments }, models }), store);
  expect((await fitsIn(store)).flat().map((fit) => fit.cause ?? Number.isFinite(fit.logLikelihood))).toEqual(
    Array(4).fill(true),
  );
});
