import { expect, it } from "vitest";
import { analyse, fit, InputError, logLikelihood, plan, readTracks, runStudy, simulate } from "../../src/index.js";
import { TWO_STATE_TRUTH } from "../support/specs.js";

const dt = 0.3;
const circular = { a: {} };
circular.a = circular;
const WRONG = [
  undefined,
  null,
  0,
  -1.5,
  Number.NaN,
  1n,
  true,
  "",
  "\0",
  Symbol("s"),
  () => {},
  [],
  [null],
  [[{}]],
  circular,
];

/** Each function with arguments that are right, and the options that it takes. A spec that is absent fails last. */
const CALLS = [
  [simulate, [TWO_STATE_TRUTH, { dt, increments: 2 }], "dt increments tracks seed"],
  [logLikelihood, [TWO_STATE_TRUTH, [[1, 2]], { dt }], "dt likelihood switches precision backend"],
  [fit, [[[1, 2]], { dt, method: "optimize" }], "dt models method criteria backend mcmc"],
  [readTracks, ["test/fixtures/tracks/plain.csv", {}], "dt columns axis origin scale sheet per encoding"],
  [analyse, ["absent.csv", {}], "dt axis origin scale per out workers backend signal onProgress lengthUnit timeUnit"],
  [plan, ["absent.yaml", { select: "a" }], "select within detect vary power range scatter criterion datasets set out"],
  [runStudy, ["absent.yaml", {}], "out set workers backend signal onProgress onWarning"],
];

it.each(CALLS.map((call) => [call[0].name, ...call]))("%s throws only InputError", async (_, call, right, keys) => {
  const attempts = WRONG.flatMap((wrong) => [
    ...right.map((_, i) => right.with(i, wrong)),
    ...keys.split(" ").map((key) => right.with(-1, { ...right.at(-1), [key]: wrong })),
  ]);
  const errors = [];
  for (const args of attempts) await (async () => call(...args))().catch((error) => errors.push(error));
  expect(errors.filter((error) => !(error instanceof InputError))).toEqual([]);
  expect(errors.length).toBeGreaterThan(attempts.length / 2);
});

it.each([
  [[1, 2, 3], "Put a single track in a list"],
  [[[1, "2"]], "increment 2: expected a number, but found '2'"],
  [[{ increments: [1, 2], lengths: [1, 1] }], "list of datasets"],
  [{ increments: [1, 2], lengths: [3, -1] }, "expected a list of tracks"],
  [{ datasets: [] }, "one of the datasets from readTracks"],
])("the tracks %j are refused", async (tracks, message) => {
  await expect(fit(tracks, { dt })).rejects.toThrow(message);
});

it("simulated tracks are taken as they come", async () => {
  const tracks = simulate(TWO_STATE_TRUTH, { dt, increments: 20, tracks: 3 });
  const plain = tracks.map(({ increments }) => [...increments]);
  expect(await logLikelihood(TWO_STATE_TRUTH, tracks, { dt })).toBe(
    await logLikelihood(TWO_STATE_TRUTH, plain, { dt }),
  );
});
