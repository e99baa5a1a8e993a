import { expect, it } from "vitest";
import { posteriorMeasures, withinTracks } from "../../src/analysis/estimates.js";
import { measuresOf, mislinkState } from "../../src/analysis/measures.js";
import { modelSpec, variantNamed } from "../../src/analysis/variants.js";
import { Agent } from "../../src/model/agent.js";
import { estimated, motionAt } from "../../src/model/model.js";
import { Random } from "../../src/model/random.js";
import { parseSpec } from "../../src/spec/load.js";

const VALUES = {
  ...{ v_forward: 1.5, v_backward: -1, cv_forward: 0.6, cv_backward: 0.2, spread_run: 2 },
  ...{ rate_forward: 0.5, rate_backward: 2, rate_run: 0.25, rate_pause: 0.8 },
  ...{ p_forward_backward: 0.3, p_backward_forward: 0.1, p_pause_forward: 0.6 },
  ...{ diffusion_pause: 0.01, diffusion_diffusing: 0.02, share_stuck: 0.3, sigma: 0.05, outliers: 0, sigma_scatter: 0 },
  ...{ rate_free: 0.4, rate_diffusing: 0.1, diffusion_free: 0.1, p_pause_run: 0.75, share_run: 0.2 },
};

function modelOf(candidate) {
  const spec = {
    dt: 0.2,
    data: { files: "x" },
    likelihood: "camera",
    models: { m: modelSpec(variantNamed({ model: candidate }), 0.2, { isPlanar: false }) },
  };
  return parseSpec(JSON.stringify(spec)).conditions[0].fitting.models[0];
}

function measured(candidate, directed = true, changes = {}) {
  const model = modelOf(candidate);
  const theta = estimated(model).map(({ name }) => changes[name] ?? VALUES[name]);
  const motion = motionAt(model, theta, 0.2);
  return { model, motion, measures: measuresOf(model, motion, { directed }) };
}

it("the measures of two-way+stuck are what one would count in a long history of runs", () => {
  const { motion, measures } = measured("two-way+stuck");
  const random = new Random("history");
  const agent = new Agent(motion, random);
  const spells = Array.from({ length: 200_000 }, () => {
    agent.enter(random.choose(motion.transitions, agent.state * 4, 4));
    const time = random.exponential() / motion.rates[agent.state];
    return { state: agent.state, time, distance: time * agent.velocity[0] };
  });
  const sum = (some, term) => some.reduce((total, spell) => total + term(spell), 0);
  const timeIn = (some) => sum(some, ({ time }) => time);
  const pauses = spells.filter(({ state }) => state === 2);
  const counted = {
    pause_time: timeIn(pauses) / pauses.length,
    net_velocity: (0.7 * sum(spells, ({ distance }) => distance)) / timeIn(spells),
    ...{ stuck: 0.3, diffusion: 0.01, sigma: 0.05 },
  };
  for (const [suffix, states] of Object.entries({ "": [0, 1], _forward: [0], _backward: [1] })) {
    const runs = spells.filter(({ state }) => states.includes(state));
    const length = sum(runs, ({ distance }) => Math.abs(distance));
    counted[`speed${suffix}`] = length / timeIn(runs);
    counted[`run_time${suffix}`] = timeIn(runs) / runs.length;
    counted[`run_length${suffix}`] = length / runs.length;
    counted[`moving${suffix}`] = (0.7 * timeIn(runs)) / timeIn(spells);
  }
  expect(Object.keys(measures).sort()).toEqual(Object.keys(counted).sort());
  // Each mean is over 50,000 spells or more, whose cv is under 1.4: a standard error of 0.6% at most.
  for (const [name, value] of Object.entries(counted))
    expect(Math.abs(measures[name] / value - 1), name).toBeLessThan(0.02);
});

it("a measure that the model lacks is absent, but moving is always there", () => {
  expect(measured("still").measures).toEqual({ moving: 0, sigma: 0.05 });
  expect(measured("diffusing+stuck").measures).toEqual({ moving: 0, stuck: 0.3, diffusion: 0.02, sigma: 0.05 });
  expect(Object.keys(measured("reversing").measures).join()).not.toMatch(/pause|diffusion|stuck/);
  expect(Object.keys(measured("one-way-forward").measures).join()).not.toMatch(/backward/);
  expect(measured("undirected").measures.speed).toBeCloseTo(2 * Math.sqrt(2 / Math.PI), 12);
});

it("nothing is given by direction where a sign means nothing", () => {
  expect(Object.keys(measured("two-way", false).measures).join()).not.toMatch(/ward|net/);
});

it("runs keep their speed and duration as all cargo becomes stuck", () => {
  const [some, all] = [0.3, 1].map((share) => measured("two-way+stuck", true, { share_stuck: share }).measures);
  expect(all).toMatchObject({ speed: some.speed, run_time: some.run_time, moving: 0 });
});

it("a posterior's median and interval are those of the measure over the draws", () => {
  const model = modelOf("undirected");
  const draw = (name, i) => (name === "rate_run" ? 1 / (i + 1) : VALUES[name]);
  const draws = estimated(model).map(({ name }) => Float64Array.from({ length: 201 }, (_, i) => draw(name, i)));
  const { estimate, low, high } = posteriorMeasures(model, draws, 0.2, { directed: true }).run_time;
  expect([low, estimate, high]).toEqual([6, 101, 196].map((time) => expect.closeTo(time, 9)));
});

it("two rates of diffusion start runs alike, and share the pauses as they would their time without runs", () => {
  // Pauses start runs at 0.6 and go free at 0.2, and come back at 0.4. So a third of their time is free.
  const { measures, motion, model } = measured("undirected+free");
  expect(measures.pause_time).toBeCloseTo(1 / 0.6, 12);
  expect(measures.moving).toBeCloseTo(4 / (4 + 1 / 0.6), 12);
  expect(measures.diffusion).toBeCloseTo((2 * 0.01 + 0.1) / 3, 12);
  expect(mislinkState(model, motion)).toBeUndefined();
});

it("a second rate of diffusion that is brief and rare is mislinks, and has no part in the diffusion", () => {
  const { model, motion } = measured("diffusing+free", true, { rate_diffusing: 0.02, rate_free: 3, diffusion_free: 5 });
  const mislinks = mislinkState(model, motion);
  expect([mislinks, measuresOf(model, motion, { directed: true, mislinks }).diffusion]).toEqual([1, 0.02]);
});

it("steady motion has a speed, and no duration or length", () => {
  expect(Object.keys(measured("steady-forward").measures).join()).not.toMatch(/run_|pause/);
  expect(measured("steady").measures).toMatchObject({
    moving: 0.2,
    speed: expect.closeTo(2 * Math.sqrt(2 / Math.PI), 9),
  });
});

it("the speed and the time moving are brought to what the tracks say, and the durations are left", () => {
  const { model, motion, measures } = measured("undirected");
  const ratios = { time: [0.5 / measures.moving, 0.5 / (1 - measures.moving)], speed: [0.6, 1] };
  const { moving, speed, run_time, run_length } = measuresOf(model, motion, { directed: true, ratios });
  expect([moving, speed, run_time, run_length]).toEqual(
    [0.5, 0.6 * measures.speed, 4, 2.4 * measures.speed].map((x) => expect.closeTo(x, 9)),
  );
});

it.each([
  [[30, 21, 45], true],
  [[25, 9, 400], true],
  [[22, 18, 28], false],
  [[15, 4, 90], false],
])("a run time of %j beside tracks of 20 is longer than the tracks: %s", ([estimate, low, high], isBlank) => {
  const { run_time, run_length, speed } = withinTracks(
    Object.fromEntries(["run_time", "run_length", "speed"].map((name) => [name, { estimate, low, high }])),
    20,
  );
  const wanted = isBlank ? { estimate: Number.NaN, note: "longer than the tracks" } : { estimate };
  expect([run_time, run_length, speed]).toMatchObject([wanted, wanted, { estimate }]);
});
