import { describe, expect, it } from "vitest";
import { inputsOf, parametersOf } from "../../kernels/camera/parameters.js";
import { footageOf } from "../../kernels/camera/tape.js";
import { motionOf } from "../../kernels/motion.js";
import { leavesOf } from "../../kernels/program/tree.js";
import { filterFor, logLikelihood } from "../../kernels/reference/likelihood.js";
import { decode } from "../../src/inference/checks/decode.js";
import { chancesBelow } from "../../src/inference/checks/predictive.js";
import { Random } from "../../src/model/random.js";
import { simulateDataset, simulateTracks } from "../../src/model/simulate.js";
import { BACKENDS } from "../support/backends.js";
import { answers, CAMERA, filmed } from "../support/camera.js";
import { evaluate } from "../support/motions.js";
import { describeCamera, describeCameraAgreement, limitFor } from "./suites/camera.js";

const { simd } = BACKENDS;
const SWAP = [
  [0, 1],
  [1, 0],
];
const CELL = { velocities: [1, 0], spread: [0.3, 0], diffusion: [0, 0.005], rates: [0.5, 0.33], transitions: SWAP };
const cell = (changes = {}) => motionOf({ ...CELL, sigma: 0.04, dt: 0.1, ...changes });
const filmOf = (motion, recording) =>
  simulateDataset(motion, { dimensions: 2, acrossGaps: true, ...recording }, new Random("film"));

for (const [name, backend] of Object.entries(BACKENDS)) describeCamera(name, backend);
describeCameraAgreement(
  "simd",
  simd,
  [
    [1, 2],
    [2, 1],
    [2, 2],
  ],
  12,
);

describe("the camera likelihood", () => {
  const data = filmOf(cell(), { tracks: 4, increments: 100 });

  it("gives each query the same bits in any company", async () => {
    const queries = [0.02, 0.03, 0.04, 0.05, 0.06].map((sigma) => ({ dataset: 0, motion: cell({ sigma }) }));
    queries.splice(2, 0, { dataset: 0, motion: cell({ spread: [0, 0] }) });
    const alone = [];
    for (const query of queries) alone.push(...(await answers(simd, { data, kind: CAMERA, queries: [query] })));
    expect(await answers(simd, { data, kind: CAMERA, queries: queries.toReversed() })).toEqual(alone.toReversed());
  });

  it("is not changed by turning and mirroring the tracks", () => {
    const { increments: x, incrementsY: y } = data;
    const [increments, incrementsY] = [
      x.map((dx, i) => 0.6 * dx + 0.8 * y[i]),
      x.map((dx, i) => 0.8 * dx - 0.6 * y[i]),
    ];
    const turned = logLikelihood(cell(), { ...data, increments, incrementsY }, CAMERA);
    expect(turned).toBeCloseTo(logLikelihood(cell(), data, CAMERA), 8);
  });

  it("takes a state with no speed and no spread for what it is, whatever its family", () => {
    const motion = cell({ velocities: [0, 0], spread: [0, 0], diffusion: [0.1, 0.005] });
    expect(logLikelihood(motion, data, CAMERA, { family: cell() })).toBeCloseTo(logLikelihood(motion, data, CAMERA), 9);
  });

  it("hands a motion with next to no noise to double precision", async () => {
    const motion = cell({ sigma: 1e-6, diffusion: [0, 0] });
    const [sharp, before] = [filmOf(motion, { tracks: 2, increments: 100 }), simd.handedOver];
    expect(await evaluate(simd, sharp, CAMERA, motion)).toEqual([logLikelihood(motion, sharp, CAMERA)]);
    expect(simd.handedOver).toBe(before + 1);
  });

  it("keeps stuck cargo in mind when it has fallen further behind than a float can hold", async () => {
    // One jump of 30σ costs the stuck state hundreds, and then the still frames win that back.
    const still = { velocities: [0, 0], rates: [0, 0], transitions: SWAP.map(() => [0, 0]), share: [0, 0.5] };
    const values = { ...still, diffusion: [20, 0], sigma: 1, dt: 1 };
    const track = filmOf(motionOf({ ...values, share: [0, 1] }), { tracks: 1, increments: 3000, dimensions: 1 });
    track.increments[0] += 30;
    const wanted = logLikelihood(motionOf({ ...values, share: [0, 1] }), track, CAMERA) + Math.log(0.5);
    const [value] = await evaluate(simd, track, CAMERA, motionOf(values));
    expect(Math.abs(value - wanted)).toBeLessThan(limitFor(wanted, track));
  });
});

describe("the camera likelihood's filter", () => {
  const motion = cell({ exposure: 1, outliers: 0.02 });
  const recording = { tracks: 40, increments: 100, dimensions: 2, missed: 0.1 };
  const tracks = [...simulateTracks(motion, recording, new Random("states"))];
  const data = filmed(
    tracks.map(({ positions, positionsY }) =>
      Array.from(positions, (x, i) => (Number.isNaN(x) ? null : [x, positionsY[i]])),
    ),
  );
  const filter = filterFor(motion, data, CAMERA, "exact");

  it("gives probabilities of running that are borne out, at the positions that were seen", () => {
    const truths = tracks.flatMap(({ positions, states }) => [...states].filter((_, i) => !Number.isNaN(positions[i])));
    const decoded = [...decode(filter, data)];
    const running = decoded.flatMap(({ states }) => [...states].filter((_, i) => i % 2 === 0));
    expect(running).toHaveLength(truths.length);
    const wrong = running.filter((p, i) => p > 0.5 !== (truths[i] === 0)).length;
    const expected = running.reduce((sum, p) => sum + Math.min(p, 1 - p), 0);
    expect(wrong / truths.length).toBeLessThan(0.06);
    // Wrong frames come in spells of two or three, so their count has about twice Poisson's standard deviation.
    expect(Math.abs(wrong - expected)).toBeLessThan(3 * 2 * Math.sqrt(expected));
    const outliers =
      decoded.flatMap(({ outliers }) => [...outliers]).reduce((sum, p) => sum + p) / data.increments.length;
    expect(Math.abs(outliers - 0.02)).toBeLessThan(3 * 2 * Math.sqrt(0.01 / truths.length));
  });

  it("gives the likelihood step by step, and residuals that are uniform", () => {
    const one = filmed([
      Array.from(tracks[0].positions, (x, i) => (Number.isNaN(x) ? null : [x, tracks[0].positionsY[i]])),
    ]);
    const own = filterFor(motion, one, CAMERA, "exact");
    own.restart(0);
    const total = one.increments.reduce((sum, dx, i) => sum + own.advance(dx, one.incrementsY[i], one.spans[i]), 0);
    expect(total).toBeCloseTo(logLikelihood(motion, one, CAMERA), 8);

    const clean = filmOf(cell({ exposure: 1 }), { tracks: 1, increments: 4000, missed: 0.3 });
    const chances = chancesBelow(filterFor(cell({ exposure: 1 }), clean, CAMERA, "exact"), [
      { ...clean, stretch: 0 },
    ]).sort();
    const distance = chances.reduce((most, p, i) => Math.max(most, Math.abs(p - (i + 0.5) / chances.length)), 0);
    // Kolmogorov's limit at 0.001.
    expect(distance).toBeLessThan(1.95 / Math.sqrt(chances.length));
  });
});

it("lists a set's inputs in the order in which its programs were recorded", () => {
  const motion = cell({ wander: [0.2, 0], exposure: 0.6, outliers: 0.01, sigmaScatter: 0.2, diffusionScatter: 0.3 });
  const data = simulateDataset(motion, { tracks: 1, increments: 5 }, new Random(1));
  const parameters = parametersOf(motion, footageOf(data, CAMERA));
  expect(inputsOf(parameters)).toEqual(leavesOf(parameters));
});
