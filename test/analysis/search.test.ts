import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { imitationIn, Maxima } from "../../src/analysis/search/maxima.js";
import { Search } from "../../src/analysis/search/search.js";
import { transportOf } from "../../src/analysis/search/transport.js";
import { rivalsOf, trialsOf } from "../../src/analysis/search/trials.js";
import { keyOf, variantOf } from "../../src/analysis/variants.js";
import { estimated } from "../../src/model/model.js";
import { Random } from "../../src/model/random.js";
import { simulateDataset } from "../../src/model/simulate.js";

const SWAP = [
  [0, 1],
  [1, 0],
];

it.each([
  ["real runs", {}, undefined],
  ["runs of under a frame", { rates: [1.5, 0.1], velocities: [50, 0] }, "brief"],
  ["runs that forget their velocity within a frame", { wander: [2, 0], velocities: [50, 0] }, "brief"],
  ["runs that cover little more than 2σ", { velocities: [0.22, 0] }, "nowhere"],
  ["runs that go less far than they diffuse", { diffusion: [5, 0] }, "nowhere"],
  ["runs beside pauses that diffuse further", { diffusion: [0, 50] }, undefined],
  [
    "slow runs that outlast the tracks, which cannot show them",
    { velocities: [0.02, 0], rates: [1e-3, 0.1] },
    "nowhere",
  ],
  ["pauses of under a frame", { rates: [0.1, 1.5] }, "turns"],
])("what is imitated by %s", (_, values, expected) => {
  const motion = motionOf({ velocities: [1, 0], rates: [0.1, 0.1], transitions: SWAP, sigma: 1, dt: 1, ...values });
  expect(imitationIn(variantOf("one-way-forward", ["diffusion"]), motion, { isPlanar: false, duration: 100 })).toBe(
    expected,
  );
});

const SOUND = { v: 5, rate: 0.1, p: 0.3, diffusion: 0.1, spread: 2, cv: 0.2, wander: 0.01, share: 0.2, sigma: 1 };
const DIFFUSING = motionOf({ velocities: [0], rates: [0], transitions: [[0]], diffusion: [1], sigma: 1, dt: 1 });

/**
 * Searches with a stand-in for the fitting. Each replicate is a function from a model's words, such as `two-way` and
 * `stuck`, to its log-likelihood for each thousand increments, or to that and some parameters, or to a failure.
 */
async function search(replicates, { directed = true, tracks = 10, exposure, isPlanar = false } = {}) {
  const samples = replicates.map((_, r) => {
    const data = simulateDataset(DIFFUSING, { tracks, increments: 100 }, new Random("search"));
    return { name: String(r), dt: 1, data: { ...data, tracks: data.tracks.map((track) => `${r} ${track}`) } };
  });
  const asked = [];
  const fit = ({
    data,
    fitting: {
      models: [model],
    },
  }) => {
    const names = estimated(model).map(({ name }) => name);
    const parts = {
      diffusion: /^diffusion_(pause|diffusing)/,
      run_diffusion: /^diffusion_(run|forward|backward)/,
      typical_speed: /^v_run/,
      ...Object.fromEntries(["free", "stuck", "wander", "outliers", "exposure"].map((part) => [part, RegExp(part)])),
    };
    const words = [model.name, ...Object.keys(parts).filter((part) => names.some((name) => parts[part].test(name)))];
    const n = data.increments.length;
    asked.push({ words, n });
    const [value, own = {}] = [replicates[Number.parseInt(data.tracks[0], 10)](new Set(words))].flat();
    if (value === "fails") return [{ status: "failed", cause: "it has no step. Do something" }];
    const mleOf = (name) => own[name] ?? (name === "v_backward" ? -5 : SOUND[name.replace(/_.*/, "")]) ?? 0.01;
    const estimates = names.map((parameter) => ({
      parameter,
      mle: /scatter/.test(parameter) ? 0.1 : mleOf(parameter),
    }));
    return [{ model, fit: { estimates }, k: names.length, n, logLikelihood: (value * n) / 1000 }];
  };
  const maxima = new Maxima(samples, { isPlanar, exposure }, async (_, requests) => ({
    fits: requests.map(fit),
  }));
  const chosen = await new Search(maxima, directed).choose();
  const verdicts = Object.fromEntries(trialsOf(maxima, chosen).map(({ model, verdict }) => [model, verdict]));
  return { chosen: keyOf(chosen), verdicts, asked, maxima, variant: chosen };
}

/** Each word that a model has adds its worth. A parameter costs ln(1000) / 2 = 3.45. */
const worth = (worths) => (words) => [...words].reduce((sum, word) => sum + (worths[word] ?? 0), 0);
const CREEPING = { v_forward: 0.01, v_backward: -0.01, spread_run: 0.01 };

describe("the search", () => {
  it("keeps the parts that pay, and drops the rest", async () => {
    const { chosen } = await search([
      worth({ undirected: 100, "two-way": 200, diffusion: 50, stuck: 20, outliers: 5, wander: 5 }),
    ]);
    expect(chosen).toBe("two-way stuck diffusion outliers");
  });

  it("finds the background where no runs pay", async () => {
    expect((await search([worth({})])).chosen).toBe("still");
    expect((await search([worth({ diffusion: 50, free: 30, exposure: 9 })])).chosen).toBe(
      "diffusing free diffusion exposure",
    );
  });

  it.each([
    [12, "still", "too close"],
    [14, "undirected", "chosen"],
  ])("runs of three parameters that gain %d must win by 6 in BIC", async (gain, model, verdict) => {
    const { chosen, verdicts } = await search([worth({ undirected: gain })]);
    expect([chosen, verdicts.undirected]).toEqual([model, verdict]);
  });

  it("shows runs that go nowhere, and does not choose them", async () => {
    const { chosen, verdicts } = await search([
      (words) => [worth({ undirected: 500, diffusion: 50 })(words), CREEPING],
    ]);
    expect([chosen, verdicts.undirected]).toEqual(["diffusing diffusion", "imitates noise"]);
  });

  it("looks for runs with a direction where those without one gain nothing", async () => {
    expect((await search([worth({ "steady-backward": 50 })])).chosen).toBe("steady-backward");
  });

  it("tries no one-way model where a sign means nothing, and no exposure where that is given", async () => {
    const { asked } = await search([worth({ undirected: 100 })], { directed: false, exposure: 1 });
    expect(asked.flatMap(({ words }) => words).join()).not.toMatch(/ward|exposure/);
  });

  it("sets aside a model that one replicate cannot have", async () => {
    const usual = worth({ undirected: 100, "two-way": 200 });
    const { chosen, verdicts } = await search([usual, (words) => (words.has("two-way") ? "fails" : usual(words))]);
    expect([chosen, verdicts["two-way"]]).toEqual(["undirected", "not fitted"]);
  });

  it("leaves the models that lose to a sample of many tracks", async () => {
    const { chosen, asked } = await search([worth({ undirected: 100, diffusion: 50 })], { tracks: 600 });
    const kindsOn = (size) => new Set(asked.filter(({ n }) => n === size).map(({ words }) => words[0]));
    expect(chosen).toBe("undirected diffusion");
    expect([kindsOn(15_000).has("two-way"), [...kindsOn(60_000)].sort()]).toEqual([true, ["diffusing", "undirected"]]);
  });

  it("does not try on all the tracks what the sample shows that they could not do without", async () => {
    const { asked } = await search([worth({ undirected: 100, diffusion: 50, wander: 1 })], { tracks: 600 });
    const onAll = asked.filter(({ n, words }) => n === 60_000 && words[0] === "undirected");
    expect(onAll.filter(({ words }) => !words.includes("diffusion"))).toEqual([]);
  });

  it.each([
    [1, "undirected"],
    [9, "undirected typical_speed"],
  ])("keeps a typical speed in the plane where it pays: a gain of %d", async (typical_speed, expected) => {
    const { chosen } = await search([worth({ undirected: 100, typical_speed })], { isPlanar: true, directed: false });
    expect(chosen).toBe(expected);
  });

  it("finds in all the tracks transport that is too faint for a sample", async () => {
    expect((await search([worth({ undirected: 0.5 })], { tracks: 600 })).chosen).toBe("undirected");
  });

  it("names the models that fit alike, with their own measures", async () => {
    const { maxima, variant } = await search([
      worth({ undirected: 100, wander: 2, run_diffusion: -9, diffusion: -9, stuck: -9 }),
    ]);
    const [rivals] = rivalsOf(maxima, variant, true);
    expect(rivals).toMatchObject([{ model: "undirected", with: ["wander"], measures: { run_time: 10 } }]);
  });
});

it("one model serves all replicates, and each is judged by itself: no transport, or runs in one direction only", async () => {
  const oneWay = (words) => worth({ undirected: 100, "one-way-forward": 200, "two-way": 201 })(words);
  const { chosen, maxima, variant } = await search([
    worth({ undirected: 200, "two-way": 600 }),
    worth({}),
    (words) => [worth({ "two-way": 90 })(words), CREEPING],
    (words) => [oneWay(words), { v_backward: -0.01 }],
    (words) => [oneWay(words), { v_backward: -1, p_pause_forward: 0.9 }],
    (words) => [worth({ "one-way-forward": 100, "two-way": 300 })(words), { v_backward: -1, p_pause_forward: 0.9 }],
  ]);
  expect(chosen).toBe("two-way");
  expect(await transportOf(maxima, variant, true)).toEqual([
    { transports: true },
    { transports: false },
    { transports: false },
    { transports: true, lacks: "backward" },
    { transports: true, lacks: "backward" },
    { transports: true },
  ]);
});
