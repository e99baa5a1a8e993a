import { expect, it } from "vitest";
import { inFolder } from "../../src/node/folder.js";
import { fittingOf } from "../../src/spec/fitting.js";
import { fitModels } from "../../src/study/fit-models.js";
import { MemoryStore } from "../../src/study/memory-store.js";
import { folderWith } from "../support/command.js";
import { onThisThread } from "../support/folders.js";

/** Tracks of one increment each are independent and normal, so a drift's best fit is their mean. */
const datasetOf = (...steps) => ({
  increments: Float64Array.from(steps),
  lengths: Int32Array.from(steps, () => 1),
  tracks: steps.map((_, i) => String(i)),
  firstFrames: new Float64Array(steps.length),
  origins: new Float64Array(steps.length),
});

const drift = { states: { only: { velocity: [-9, 9] } }, sigma: 1, start: [{ v_only: 0 }] };
const fitting = fittingOf({ dt: 1, models: { drift }, method: "optimize", optimize: { starts: 0 } }, "test");
const requests = [datasetOf(1, 2, 6), datasetOf(-1, -3), datasetOf(1, 2, 6)].map((data) => ({ data, fitting }));

const [store, out] = [new MemoryStore(), folderWith()];
const PLACES = {
  memory: (asked) => fitModels(asked, { store, executorFor: onThisThread }),
  "a folder": (asked) => inFolder({ out }, (workspace) => fitModels(asked, workspace), onThisThread),
};

it.each(Object.entries(PLACES))("gives fits in the order asked for, and finds them again in %s", async (_, fit) => {
  expect(await fit(requests.slice(1, 2))).toMatchObject({ done: 1, reused: 0 });
  const { fits, ...counts } = await fit(requests);
  expect(counts).toMatchObject({ done: 3, reused: 1 });
  expect(fits.map(([{ fit }]) => fit.estimates[0].mle)).toEqual([3, -2, 3].map((mean) => expect.closeTo(mean, 2)));
  expect(await fit(requests)).toMatchObject({ fits, reused: 3 });
});
