import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { checkAssumptions } from "../../src/findings/assumptions.js";
import { isGrave } from "../../src/findings/finding.js";
import { fit } from "../../src/index.js";
import { Random } from "../../src/model/random.js";
import { simulateDataset } from "../../src/model/simulate.js";
import { OPTIMISE } from "../support/fits.js";
import { POSITIONS } from "../support/measured.js";
import { simulated, THREE_STATES, TWO_STATES } from "../support/motions.js";

const TRACK = { likelihood: "track", switches: 1 };
const STILL = { velocities: [0], rates: [0], transitions: [[0]], sigma: 50, dt: 0.3 };
const WITH_STUCK = {
  ...THREE_STATES,
  velocities: [...THREE_STATES.velocities, 0],
  rates: [...THREE_STATES.rates, 0],
  transitions: [...THREE_STATES.transitions.map((row) => [...row, 0]), [0, 0, 0, 0]],
  share: [0, 0, 0, 0.3],
};

/** The doubts about the model that BIC prefers, by kind. */
async function doubtsOf(data, options = {}) {
  const { fits, selected } = await fit(data, { ...OPTIMISE, ...options });
  const { findings } = fits.find(({ model }) => model === selected.BIC);
  return Object.fromEntries(findings.filter(isGrave).map(({ kind, message }) => [kind, message]));
}

function atTruth(values, data, kind) {
  const model = { name: "truth", states: ["forward", "backward", "pause", "stuck"].slice(0, values.rates.length) };
  return [...checkAssumptions({ model, motion: motionOf(values), kind }, data)];
}

const kindOf = ({ kind }) => kind;

function withMislink(data, place, jump) {
  data.increments[place] += jump;
  data.increments[place + 1] -= jump;
  return data;
}

describe("doubts about a model's assumptions", () => {
  it.each([TRACK, POSITIONS])("are none where the $likelihood likelihood suits the data", (kind) => {
    for (let seed = 0; seed < 5; seed++) {
      expect(atTruth(TWO_STATES, simulated(TWO_STATES, 200, seed), kind)).toEqual([]);
      expect(atTruth(THREE_STATES, simulated(THREE_STATES, 40, seed, 20), kind)).toEqual([]);
    }
  });

  it("name residuals that alternate where the noise is large, and only under the paper's likelihoods", async () => {
    const noisy = { ...THREE_STATES, sigma: 200 };
    const data = simulated(noisy, 1600);
    const doubts = await doubtsOf(data);
    expect(Object.keys(doubts)).toEqual(["shared noise"]);
    expect(doubts["shared noise"]).toMatch(/alternate in sign .* likelihood: positions$/);
    expect(atTruth(noisy, data, POSITIONS)).toEqual([]);
  });

  it("find a mislinked point, by its track and place", async () => {
    const doubts = await doubtsOf(withMislink(simulated(THREE_STATES, 100, 1, 6), 310, 2000));
    expect(doubts["stray increments"]).toMatch(/the 1[12]th increment of the 4th track.* outliers: fit$/);
  });

  it("find a state that is there only for a mislinked point", () => {
    const data = withMislink(simulated(TWO_STATES, 1000), 500, 1800);
    const transitions = [
      [0, 0.995, 0.005],
      [0.995, 0, 0.005],
      [0.5, 0.5, 0],
    ];
    const values = { ...TWO_STATES, velocities: [2000, -1500, -7700], rates: [1, 0.5, 2], transitions };
    data.increments[500] = 600;
    data.increments[501] = -2300;
    expect(atTruth(values, data, TRACK).find(({ facts }) => facts.state).message).toMatch(
      /the fit of pause hangs on about 2 increments .* the 502nd increment/,
    );
  });

  it("leave a mislinked point alone once the model has outliers", () => {
    const data = withMislink(simulated(THREE_STATES, 600), 310, 2000);
    expect(atTruth({ ...THREE_STATES, outliers: 0.003 }, data, POSITIONS)).toEqual([]);
  });

  it("name states that last about a frame, from λΔt 0.75, or 2 under positions", () => {
    const kindsAt = (rate, kind) => {
      const values = { ...TWO_STATES, rates: [rate / 0.3, 0.5] };
      return atTruth(values, simulated(values, 400), kind).map(kindOf);
    };
    expect([0.7, 0.75].map((rate) => kindsAt(rate, TRACK))).toEqual([[], ["short runs"]]);
    expect([1.9, 2].map((rate) => kindsAt(rate, POSITIONS))).toEqual([[], ["short runs"]]);
  });

  it.each([
    ["still", STILL, {}],
    ["diffusing", { ...STILL, diffusion: [1e5] }, {}],
    ["blurred, with a precision for each track", { ...STILL, diffusion: [1e4] }, { exposure: 1, sigmaScatter: 0.4 }],
  ])("say that there is no transport where cargo is %s", async (_, values, imaging) => {
    const data = simulateDataset(
      motionOf({ ...values, ...imaging }),
      { tracks: 5, increments: 60 },
      new Random("test", 1),
    );
    expect(await doubtsOf(data)).toHaveProperty("no transport");
  });

  it("do not deny transport that is brief, fast-turning or slow", () => {
    const rare = { ...TWO_STATES, velocities: [2000, 0], rates: [1, 0.03] };
    const turning = { ...TWO_STATES, rates: [8, 4] };
    const slow = { ...TWO_STATES, velocities: [40, -30], rates: [0.05, 0.05] };
    for (const values of [rare, turning, slow]) {
      expect(atTruth(values, simulated(values, 1600), { ...TRACK, switches: "all" }).map(kindOf)).not.toContain(
        "no transport",
      );
    }
  });

  describe("under camera, in the plane with missed frames", () => {
    const CAMERA = { likelihood: "camera", switches: "all" };
    const RUNS = { ...TWO_STATES, velocities: [1000, 0], diffusion: [0, 2000], exposure: 1 };
    const filmed = (values, seed) =>
      simulateDataset(
        motionOf(values),
        { tracks: 12, increments: 40, dimensions: 2, missed: 0.1, acrossGaps: true },
        new Random("test", seed),
      );

    it("are none where the model suits the data", () => {
      for (let seed = 0; seed < 3; seed++) expect(atTruth(RUNS, filmed(RUNS, seed), CAMERA)).toEqual([]);
    });

    it("find that diffusion is no transport, and a mislink along y", () => {
      const creeping = { ...RUNS, velocities: [50, 0], diffusion: [1e4, 1e4] };
      expect(atTruth(creeping, filmed({ ...STILL, diffusion: [1e4] }, 1), CAMERA).map(kindOf)).toEqual([
        "no transport",
      ]);
      const data = filmed(RUNS, 1);
      data.incrementsY[10] += 5000;
      data.incrementsY[11] -= 5000;
      expect(atTruth(RUNS, data, CAMERA)).toMatchObject([{ kind: "stray increments", facts: { place: { track: 1 } } }]);
    });
  });

  it("find cargo that never moves, unless the model has it", async () => {
    const data = simulated(WITH_STUCK, 60, 1, 60);
    expect((await doubtsOf(data))["stuck cargo"]).toMatch(/perhaps [234]\d% of them, which makes pause seem/);
    expect(atTruth(WITH_STUCK, data, POSITIONS)).toEqual([]);
  });
});
