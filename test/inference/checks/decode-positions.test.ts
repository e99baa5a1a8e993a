import { describe, expect, it } from "vitest";
import { motionOf } from "../../../kernels/motion.js";
import { measurementOf } from "../../../kernels/positions/measurement.js";
import { filterFor } from "../../../kernels/reference/likelihood.js";
import { stationary } from "../../../kernels/stationary.js";
import { BLOCK, decode } from "../../../src/inference/checks/decode.js";
import { Random } from "../../../src/model/random.js";
import { simulateDataset, simulateTracks } from "../../../src/model/simulate.js";
import { gaussianIncrements } from "../../support/gaussian.js";
import { THREE_STATES, tracksOf } from "../../support/motions.js";

const POSITIONS = { likelihood: "positions", switches: "all" };
const decoded = (motion, data, kind = POSITIONS) => [...decode(filterFor(motion, data, kind, "exact"), data)];
const largestGap = (found, wanted) => Math.max(...Array.from(wanted, (p, i) => Math.abs(p - found[i])));

describe("state probabilities under the likelihood of positions", () => {
  it("follow Bayes' rule where no state switches, with each track's own precision", () => {
    const transitions = [0, 1].map(() => [0, 0]);
    const values = { velocities: [0.3, 0], rates: [0, 0], transitions, share: [0.6, 0.4], sigma: 1, dt: 0.5 };
    const motion = motionOf({ ...values, spread: [0.2, 0], diffusion: [0, 0.05] });
    const data = simulateDataset({ ...motion, sigmaScatter: 1 }, { tracks: 8, increments: 12 }, new Random(1));
    const kind = { ...POSITIONS, precision: "track" };
    const { factors } = measurementOf(data, kind);
    expect(new Set(factors).size).toBeGreaterThan(2);

    for (const [t, { states }] of decoded(motion, data, kind).entries()) {
      const track = [...data.increments.subarray(12 * t, 12 * t + 12)];
      const density = (step, covariance) =>
        gaussianIncrements(track, new Array(12).fill(step), factors[t], covariance).density;
      const [running, diffusing] = [0.6 * density(0.15, () => 0.01), 0.4 * density(0, (i, j) => (i === j ? 0.05 : 0))];
      const frame = [running, diffusing].map((weight) => weight / (running + diffusing));
      expect(largestGap(states, new Array(13).fill(frame).flat())).toBeLessThan(1e-10);
    }
  });

  it("are near those from weighing paths of states by their exact likelihood", () => {
    const motion = motionOf({ ...THREE_STATES, sigma: 200, spread: [300, 0, 0] });
    const track = [640, 380, 150, -90, -420];
    const random = new Random(2);
    const sums = new Float64Array(18);
    let [total, squares] = [0, 0];
    for (let draw = 0; draw < 40_000; draw++) {
      const { steps, states } = drawPath(motion, track.length, random);
      const { density } = gaussianIncrements(track, steps, motion.sigma);
      for (const [frame, state] of states.entries()) sums[3 * frame + state] += density;
      [total, squares] = [total + density, squares + density ** 2];
    }
    const wanted = sums.map((sum) => sum / total);
    const error = 0.5 / Math.sqrt(total ** 2 / squares);
    const [{ states }] = decoded(motion, tracksOf(track));
    expect(largestGap(states.subarray(15), wanted.subarray(15))).toBeLessThan(3 * error);
    // Earlier frames are approximate: the backward pass carries back what is learnt of states, and not of errors.
    const [independent] = decoded(motion, tracksOf(track), { likelihood: "track", switches: "all" });
    expect(largestGap(states, wanted)).toBeLessThan(largestGap(independent.states, wanted) / 2);
  });

  describe("on a long track at σ 200", () => {
    const motion = motionOf({ ...THREE_STATES, sigma: 200 });
    const [{ positions, states }] = simulateTracks(motion, { tracks: 1, increments: BLOCK + 200 }, new Random(3));
    const track = Array.from(positions.subarray(1), (x, i) => x - positions[i]);
    const [{ states: found }] = decoded(motion, tracksOf(track));

    it("get one frame in twenty or fewer wrong, well below what independent noise gets", () => {
      const wrong = (p) =>
        states.filter((state, i) => p[3 * i + state] < Math.max(...p.subarray(3 * i, 3 * i + 3))).length /
        states.length;
      const [independent] = decoded(motion, tracksOf(track), { likelihood: "track", switches: 1 });
      // Ten times as many frames give 4.6% and 6.6%. Errors come in twos and threes, so the standard error is 0.2%.
      expect(wrong(found)).toBeLessThan(0.046 + 3 * 0.002);
      expect(wrong(found)).toBeLessThan(0.8 * wrong(independent.states));
    });

    it("lose nothing at the edge of a block", () => {
      // The filter forgets how it began well within 150 frames.
      const [{ states: local }] = decoded(motion, tracksOf(track.slice(BLOCK - 200)));
      expect(largestGap(found.subarray(3 * (BLOCK - 50)), local.subarray(3 * 150))).toBeLessThan(1e-9);
    });
  });
});

describe("the probability that an increment is an outlier", () => {
  it.each([
    ["a mislink", [0.4, -0.9, 9, -8.5, 0.3, 1.1], 0.01],
    ["a jump at the start", [-7, 0.6, -0.2, 0.9], 0.01],
    // Here the backward pass's approximation shows: the increment before the jump gets 0.03, and should get 0.10.
    ["a jump that is as likely to be noise", [0.4, -0.9, 0.2, 3.1, 0.3, -1], 0.1],
  ])("is near that from listing every set of outliers, for %s", (_, track, tolerance) => {
    const [q, width] = [0.03, Math.max(...track.map(Math.abs)) / 2];
    const motion = motionOf({ velocities: [0], rates: [0], transitions: [[0]], sigma: 1, outliers: q, dt: 1 });
    const sums = track.map(() => 0);
    let total = 0;
    for (let set = 0; set < 2 ** track.length; set++) {
      // An outlier parts the track into pieces that share no position.
      const pieces = [[]];
      let weight = 1;
      for (const [i, dy] of track.entries()) {
        if ((set >> i) & 1) pieces.push([]);
        else pieces.at(-1).push(dy);
        weight *= (set >> i) & 1 ? (q * width) / (Math.PI * (width ** 2 + dy ** 2)) : 1 - q;
      }
      for (const piece of pieces) weight *= gaussianIncrements(piece, new Array(piece.length).fill(0), 1).density;
      for (const i of track.keys()) sums[i] += ((set >> i) & 1) * weight;
      total += weight;
    }
    const [{ outliers }] = decoded(motion, tracksOf(track));
    const wanted = sums.map((sum) => sum / total);
    expect(largestGap(outliers, wanted)).toBeLessThan(tolerance);
  });
});

/** A path in continuous time: the true step in each frame, and the state at each frame. */
function drawPath({ velocities, spread, rates, transitions, dt, ...rest }, frames, random) {
  let state = random.choose(stationary({ velocities, rates, transitions, ...rest }));
  const [steps, states] = [new Array(frames).fill(0), []];
  for (let time = 0; time <= frames * dt; state = random.choose(transitions.subarray(3 * state, 3 * state + 3))) {
    const end = time - Math.log(1 - random.uniform()) / rates[state];
    const velocity = velocities[state] + spread[state] * random.normal();
    for (let i = 0; i < frames; i++)
      steps[i] += velocity * Math.max(0, Math.min(end, (i + 1) * dt) - Math.max(time, i * dt));
    while (states.length <= frames && states.length * dt < end) states.push(state);
    time = end;
  }
  return { steps, states };
}
