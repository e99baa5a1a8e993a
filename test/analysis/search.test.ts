import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { AXON, axon, BROWNIAN, movie } from "../../scripts/simulate-cells.js";
import { imitationIn } from "../../src/analysis/search/imitation.js";
import { chooseModel } from "../../src/analysis/search/search.js";
import { transportOf } from "../../src/analysis/search/transport.js";
import { mean, variance } from "../../src/common/statistics.js";
import { THRESHOLDS } from "../../src/findings/thresholds.js";
import { persistenceOf } from "../../src/findings/transport.js";

function alongX(cargo, seed) {
  const tracks = new Map();
  for (const row of movie(cargo, axon(), seed).trim().split("\n").slice(1)) {
    const [track, , , x] = row.split(",");
    tracks.set(track, [...(tracks.get(track) ?? []), Number(x)]);
  }
  const steps = [...tracks.values()].map((xs) => xs.slice(1).map((x, i) => x - xs[i]));
  return { increments: Float64Array.from(steps.flat()), lengths: Int32Array.from(steps, ({ length }) => length) };
}

describe("persistence", () => {
  it("is plain in a few tracks with runs", () => {
    expect(persistenceOf([alongX({ ...AXON, tracks: 15 }, "runs")])).toBeGreaterThan(THRESHOLDS.transport.plain);
  });

  it("is a standard normal score without them, however noise and diffusion vary", () => {
    const states = {
      slow: { diffusion: 0.001, time: 1, next: { fast: 1 } },
      fast: { diffusion: 0.2, time: 0.5, next: { slow: 1 } },
    };
    // Three increments allow one window only. In the others the score is 0, so it is the normal's positive part.
    const cargo = { ...BROWNIAN, states, stuck: 0.3, mislinks: 0.02, tracks: 60, frames: [4, 4] };
    const scores = Array.from({ length: 300 }, (_, seed) => persistenceOf([alongX(cargo, seed)]));
    expect(Math.abs(mean(scores) - 1 / Math.sqrt(2 * Math.PI))).toBeLessThan(3 * Math.sqrt(variance(scores) / 300));
    expect(Math.max(...scores)).toBeLessThan(THRESHOLDS.transport.plain);
  });
});

/** Forward, backward and pause, at a frame interval of 1 and with σ 1. */
function twoWay({ velocities = [10, -10], times = [10, 10, 10], reversal = 0.2, diffusion = 0 } = {}) {
  const transitions = [
    [0, reversal, 1 - reversal],
    [reversal, 0, 1 - reversal],
    [0.5, 0.5, 0],
  ];
  return motionOf({
    velocities: [...velocities, 0],
    rates: times.map((time) => 1 / time),
    transitions,
    diffusion: [0, 0, diffusion],
    sigma: 1,
    dt: 1,
  });
}

it.each([
  ["real runs", {}, true, undefined],
  ["runs of half a frame", { times: [10, 0.5, 10] }, true, "cap"],
  ["pauses of half a frame", { times: [10, 10, 0.5] }, true, undefined],
  ["rare, brief pauses that jump", { times: [20, 20, 1], reversal: 0.9, diffusion: 50 }, true, "jumping"],
  ["rare, brief pauses that hold still", { times: [20, 20, 1], reversal: 0.9 }, true, undefined],
  ["rare, brief runs", { times: [2, 2, 200] }, false, "mislinks"],
  ["the same, where transport is plain", { times: [2, 2, 200] }, true, undefined],
  ["rare, brief and far faster runs the other way", { times: [20, 1, 20], velocities: [10, -40] }, true, "mislinks"],
  ["rare, brief slips the other way", { times: [20, 1, 20], velocities: [10, -5] }, true, undefined],
  ["short runs that mostly reverse", { velocities: [0.15, -0.15], reversal: 0.9 }, true, "rocking"],
  ["long runs that mostly reverse", { reversal: 0.9 }, true, undefined],
  ["short runs between pauses that diffuse further", { velocities: [0.15, -0.15], diffusion: 1 }, true, "creeping"],
  ["long runs between pauses that diffuse further", { velocities: [1, -1], diffusion: 50 }, true, undefined],
  ["short runs that mostly pause", { velocities: [0.15, -0.15] }, true, undefined],
])("what is imitated by %s", (_, values, persistent, expected) => {
  expect(imitationIn("two-way", twoWay(values), persistent)).toBe(expected);
});

/** Stands in for the fitting. Each candidate has a BIC and a motion on each replicate, or else a failure. */
async function choose(table, premises = { directed: true, persistence: 10 }) {
  const climbed = new Set();
  const count = Object.values(table)[0].length;
  const row = (model) => table[model] ?? new Array(count).fill(1000);
  const maximumOf = (entry) => {
    const [bic, motion = twoWay()] = [entry].flat();
    return { k: 0, n: 1, logLikelihood: -bic / 2, values: {}, motion };
  };
  const maxima = {
    samples: new Array(count).fill({}),
    climb: async (attempts) => void attempts.map(({ candidate }) => climbed.add(candidate)),
    of: (model) => (climbed.has(model) && !row(model).includes("fails") ? row(model).map(maximumOf) : undefined),
    at: () => undefined,
    failureOf: (model) => (climbed.has(model) ? "no increment is negative" : undefined),
  };
  const { model, trials } = await chooseModel(maxima, premises);
  return { model, climbed, verdicts: Object.fromEntries(trials.map((trial) => [trial.model, trial.verdict])) };
}

describe("the search", () => {
  const capped = twoWay({ times: [0.5, 10, 10] });

  it("chooses by the sum over replicates, and fits no stuck cargo to a hopeless model", async () => {
    const { model, verdicts } = await choose({
      "two-way": [100, 500],
      undirected: [300, 400],
      "one-way-forward": [90, 515],
    });
    expect(model).toBe("two-way");
    expect(verdicts).toMatchObject({ "one-way-backward+stuck": "dropped", "one-way-forward+stuck": "worse" });
  });

  it("sets aside a model that one replicate cannot have", async () => {
    const { model, verdicts } = await choose({ "two-way": [1, "fails"], "one-way-forward": [500, 500] });
    expect([model, verdicts["two-way"]]).toEqual(["one-way-forward", "not fitted"]);
  });

  it("shows a model whose runs are on the cap, and does not choose it", async () => {
    const { model, verdicts } = await choose({ "two-way": [[100, capped]], diffusing: [500] });
    expect([model, verdicts["two-way"]]).toEqual(["diffusing", "imitates noise"]);
  });

  it("does not let replicates without transport set aside the model of those with it", async () => {
    const { model } = await choose({ "two-way": [100, [1020, capped], [1020, capped]] });
    expect(model).toBe("two-way");
  });

  it("tries no one-way model where a sign means nothing", async () => {
    const { verdicts } = await choose({ undirected: [100] }, { directed: false, persistence: 10 });
    expect(Object.keys(verdicts).join()).not.toContain("one-way");
  });

  it("stops early where nothing moves", async () => {
    const { model, climbed } = await choose({ still: [100] }, { directed: true, persistence: 0 });
    expect([model, climbed.has("two-way")]).toEqual(["still", false]);
  });

  it.each([
    [100, "diffusing"],
    [300, "undirected"],
  ])("with no persistence, runs must beat uneven diffusion (BIC %i)", async (bic, expected) => {
    const table = { undirected: [200], diffusing: [500], "uneven-diffusion": [bic] };
    expect((await choose(table, { directed: true, persistence: 0 })).model).toBe(expected);
  });
});

it("each replicate is judged by itself: no transport, uneven diffusion, or runs in one direction only", async () => {
  const [moving, resting] = [AXON, BROWNIAN].map((cargo) => alongX({ ...cargo, tracks: 15 }, "runs"));
  const hardlyBackward = twoWay({ velocities: [10, -1] });
  const replicates = [
    { data: moving, bics: { "two-way": 100 } },
    { data: resting, bics: { "two-way": 550 } },
    { data: resting, bics: { "two-way": 300, "uneven-diffusion": 200 } },
    { data: moving, bics: { "two-way": 100, "one-way-forward": 60 }, motion: hardlyBackward },
    { data: moving, bics: { "two-way": 100, "one-way-forward": 400 }, motion: hardlyBackward },
  ];
  const at = (model, r) => {
    const { bics, motion = twoWay() } = replicates[r];
    return { k: 0, n: 1, logLikelihood: -(bics[model] ?? 500) / 2, values: {}, motion };
  };
  const maxima = {
    samples: replicates,
    at,
    of: (model) => replicates.map((_, r) => at(model, r)),
    climb: async () => {},
  };
  expect(await transportOf(maxima, { model: "two-way", trials: [{ model: "two-way" }] }, true)).toEqual([
    { transports: true },
    { transports: false },
    { transports: false },
    { transports: true, lacks: "backward" },
    { transports: true },
  ]);
});
