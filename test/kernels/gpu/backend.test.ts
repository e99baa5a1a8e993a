// These keep to few shapes of model, since the software adapter takes a second or more to compile each.

import { afterEach, describe, expect, it, vi } from "vitest";
import { ALLOWANCES, DeviceError, tolerance } from "../../../kernels/backend.js";
import { LocalDevice } from "../../../kernels/gpu/device/local.js";
import { directBackend } from "../../../kernels/gpu/index.js";
import { PLACE, setSize } from "../../../kernels/gpu/shaders/layout.js";
import { workOfStep } from "../../../kernels/gpu/shaders/work.js";
import { motionOf } from "../../../kernels/motion.js";
import { logLikelihood } from "../../../kernels/reference/likelihood.js";
import { Random } from "../../../src/model/random.js";
import { simulateDataset } from "../../../src/model/simulate.js";
import { BACKENDS } from "../../support/backends.js";
import { card, cardWith, gpu } from "../../support/gpu.js";
import { POSITIONS } from "../../support/measured.js";
import { evaluate, simulated, THREE_STATES, TWO_STATES, tracksOf } from "../../support/motions.js";

const ONE = { likelihood: "track", switches: 1 };
const ALL = { likelihood: "track", switches: "all" };
const ON_DEVICE = [ONE, ALL, POSITIONS];

const DATASETS = [
  simulated(THREE_STATES, 600),
  simulated(THREE_STATES, 7),
  simulateDataset(motionOf({ ...THREE_STATES, sigmaScatter: 0.3 }), { tracks: 20, increments: 30 }, new Random("gpu")),
];
const QUERIES = DATASETS.flatMap((_, dataset) =>
  [45, 50, 55, 110].map((sigma) => ({ dataset, motion: motionOf({ ...THREE_STATES, sigma }) })),
);

async function valuesOf(backend, kind, queries = QUERIES) {
  const [likelihood, out] = [backend.load(DATASETS, kind), new Float64Array(queries.length)];
  await likelihood.evaluate(queries, out);
  likelihood.release();
  return [...out];
}

function expectNearReference(value, motion, data, kind, label) {
  const wanted = logLikelihood(motion, data, kind);
  const allowance = ALLOWANCES[kind.likelihood];
  expect(Math.abs(value - wanted), label).toBeLessThan(allowance * tolerance(wanted, data.increments.length));
}

/** A back end of its own on the one device, so that its count starts from 0. */
function fresh(limits = {}, changes = {}) {
  return directBackend(cardWith({ limits: { ...card.limits, ...limits }, ...changes }), BACKENDS.simd);
}

afterEach(() => vi.restoreAllMocks());

describe.skipIf(!gpu)("the GPU back end", () => {
  it.each(ON_DEVICE)("sends only parameter sets, in one batch for all datasets: %o", async (kind) => {
    const backend = fresh();
    const [likelihood, out] = [backend.load(DATASETS, kind), new Float64Array(QUERIES.length)];
    await likelihood.evaluate(QUERIES, out);
    const before = { ...card.use };
    const [compile, write] = [
      vi.spyOn(GPUDevice.prototype, "createShaderModule"),
      vi.spyOn(GPUQueue.prototype, "writeBuffer"),
    ];
    await likelihood.evaluate(QUERIES, out);
    for (const [i, { dataset, motion }] of QUERIES.entries())
      expectNearReference(out[i], motion, DATASETS[dataset], kind);
    expect(card.use).toMatchObject({
      batches: before.batches + 1,
      dispatches: before.dispatches + (kind === ONE ? 3 : 6),
      sets: before.sets + QUERIES.length,
    });
    expect(compile).not.toHaveBeenCalled();
    const sent = write.mock.calls.map(([, , values]) => values).filter((values) => values instanceof Float32Array);
    expect(sent.map(({ length }) => length)).toEqual([setSize(3) * QUERIES.length]);
    expect(backend.handedOver).toBe(0);
  });

  describe.each([
    ONE,
    { likelihood: "track", switches: 2 },
    ALL,
    { likelihood: "marginal", switches: "all" },
    { ...POSITIONS, precision: "track" },
  ])("gives the same bits, under %o,", (kind) => {
    it("wherever dispatches are cut, and however buffers are split", async () => {
      async function within(limits) {
        const [backend, before] = [fresh(limits), card.use.dispatches];
        const values = await valuesOf(backend, kind);
        expect(backend.handedOver).toBe(0);
        return { values, dispatches: card.use.dispatches - before };
      }
      const whole = await within({});
      for (const cut of [await within({ steps: 7 }), await within({ floats: kind === ONE ? 1900 : 6000 })]) {
        expect(cut.values).toEqual(whole.values);
        expect(cut.dispatches).toBeGreaterThan(whole.dispatches);
      }
    });

    it("alone, and in any company", async () => {
      const alone = [];
      for (const query of QUERIES) alone.push(...(await valuesOf(gpu, kind, [query])));
      const refused = { dataset: 0, motion: motionOf({ ...THREE_STATES, rates: [1000, 0.5, 0.3] }) };
      const crowd = await valuesOf(gpu, kind, [...QUERIES.slice(0, 5), refused, ...QUERIES.slice(5)].toReversed());
      expect(crowd.toReversed().toSpliced(5, 1)).toEqual(alone);
    });
  });

  it("cuts a long track among threads, and joins the pieces to the same likelihood", async () => {
    const [data, motion, before] = [simulated(THREE_STATES, 10_000), motionOf(THREE_STATES), card.use.threads];
    const backend = fresh();
    expectNearReference((await evaluate(backend, data, ONE, motion))[0], motion, data, ONE);
    // One more thread prepares the set, and one joins its pieces.
    expect([data.lengths.length, card.use.threads - before, backend.handedOver]).toEqual([1, 100 + 2, 0]);
  });

  it("keeps each dispatch within its limit of work, however many sets are asked for", async () => {
    const work = 2 ** 22;
    const batches = [];
    const backend = fresh({ work }, { run: (own) => batches.push(...own) && card.run(own) });
    expect(await valuesOf(backend, POSITIONS)).toEqual(await valuesOf(gpu, POSITIONS));
    expect(backend.handedOver).toBe(0);
    expect(batches.length).toBeGreaterThan(1);
    for (const { shape, threads, steps } of batches) {
      expect(threads[PLACE.firstSegment] * steps * workOfStep(shape)).toBeLessThanOrEqual(work);
    }
  });

  it("refuses a dataset that no buffer can hold", () => {
    expect(() => fresh({ floats: 1000 }).load(DATASETS, ONE)).toThrow(/600 increments does not fit one buffer/);
  });

  it.each([ALL, POSITIONS])("answers for itself far in the tails, and for a state never entered: %o", async (kind) => {
    const [backend, data] = [fresh(), simulated(THREE_STATES, 200)];
    const unentered = [
      [0, 0, 1],
      [0, 0, 1],
      [1, 0, 0],
    ];
    // The largest increments lie 40 standard deviations beyond the steps, or 5 under positions, which drops the tails.
    const motions = [
      { velocities: [1300, -800, 0], sigma: kind === ALL ? 6 : 60, outliers: 1e-6 },
      { transitions: unentered, outliers: 1e-6 },
    ].map((values) => motionOf({ ...THREE_STATES, ...values }));
    const values = await evaluate(backend, data, kind, ...motions);
    for (const [i, motion] of motions.entries()) expectNearReference(values[i], motion, data, kind);
    expect(backend.handedOver).toBe(0);
  });

  it.each([
    ["a table that drowns in rounding where the data lie", ALL, { rates: [100, 100, 100] }],
    ["a table that is too long", ALL, { sigma: 0.2 }],
    ["a weight that the reference rounds to 0", POSITIONS, { velocities: [200, -150, 0], sigma: 20 }],
    ["runs that differ in velocity, under positions", POSITIONS, { spread: [0, 300, 0] }],
    ["a step too long to count in ticks", ONE, { velocities: [1e7, -1500, 0] }],
  ])("hands over %s", async (_, kind, values) => {
    const [backend, data, motion] = [fresh(), simulated(THREE_STATES, 100), motionOf({ ...THREE_STATES, ...values })];
    expect(await evaluate(backend, data, kind, motion)).toEqual(await evaluate(BACKENDS.simd, data, kind, motion));
    expect(backend.handedOver).toBe(1);
  });

  it("does not vouch for an arrival's small error once frames far in the tail have multiplied it", async () => {
    const motion = motionOf({ ...TWO_STATES, velocities: [-50.9, -2.6], rates: [0.54, 0.11], sigma: 1, dt: 1 });
    for (let last = -66; last < -56; last += 0.5) {
      const data = tracksOf([-2, last, ...Array(12).fill(-70)]);
      expectNearReference((await evaluate(gpu, data, POSITIONS, motion))[0], motion, data, POSITIONS, `${last}`);
    }
  });

  it("subtracts whole ticks as integers, which no compiler may reorder with their remainders", async () => {
    const compile = vi.spyOn(GPUDevice.prototype, "createShaderModule");
    const values = { velocities: [2000], rates: [0], transitions: [[0]], sigma: 1e-4, dt: 0.3 };
    const [backend, data, motion] = [
      directBackend(new LocalDevice(card.adapter), BACKENDS.simd),
      simulated(values, 300),
      motionOf(values),
    ];
    expectNearReference((await evaluate(backend, data, ONE, motion))[0], motion, data, ONE);
    expect(backend.handedOver).toBe(0);
    expect(compile.mock.calls.map(([{ code }]) => code).join()).toMatch(
      /i32\(user_wholeA\) \| 0\)-\(i32\(user_wholeB\)/,
    );
  });

  it("sleeps while it waits for the device", async () => {
    const polls = vi.spyOn(globalThis, "setImmediate");
    await evaluate(gpu, simulated(THREE_STATES, 4000), POSITIONS, ...Array(24).fill(motionOf(THREE_STATES)));
    // The binding by itself polls about a hundred times a millisecond.
    expect(polls.mock.calls.length).toBeLessThan(1000);
    expect(globalThis.setImmediate).toBe(polls);
  });

  it("refuses a kernel that GPU.js runs on the CPU", async () => {
    const { adapter } = card;
    const device = new LocalDevice({ ...adapter, compiler: new adapter.compiler.constructor({ mode: "cpu" }) });
    await expect(valuesOf(directBackend(device, BACKENDS.simd), ONE)).rejects.toThrow(/fell back to the CPU/);
  });
});

describe.skipIf(!gpu)("the camera likelihood on the GPU", () => {
  const CAMERA = { likelihood: "camera", switches: "all" };
  const queries = QUERIES.map(({ dataset, motion: { sigma } }) => ({
    dataset,
    motion: motionOf({ ...TWO_STATES, sigma: 4 * sigma }),
  }));

  it("takes all datasets in one batch, and gives the same bits however its work is cut", async () => {
    const [backend, traffic] = [fresh(), card.use];
    const before = { ...traffic };
    const values = await valuesOf(backend, CAMERA, queries);
    for (const [i, { dataset, motion }] of queries.entries())
      expectNearReference(values[i], motion, DATASETS[dataset], CAMERA);
    expect([traffic.batches - before.batches, traffic.dispatches - before.dispatches, backend.handedOver]).toEqual([
      1, 3, 0,
    ]);

    expect(await valuesOf(fresh({ work: 200_000, floats: 2000 }), CAMERA, queries)).toEqual(values);
    expect(traffic.dispatches - before.dispatches).toBeGreaterThan(30);
  });

  it("hands a model of four states that switch to simd", async () => {
    const transitions = [0, 1, 2, 3].map((s) => [0, 1, 2, 3].map((u) => (u === s ? 0 : 1 / 3)));
    const motion = motionOf({ ...THREE_STATES, velocities: [2000, -1500, 0, 500], rates: [1, 1, 1, 1], transitions });
    const backend = fresh();
    expect(await evaluate(backend, DATASETS[1], CAMERA, motion)).toEqual(
      await evaluate(BACKENDS.simd, DATASETS[1], CAMERA, motion),
    );
    expect(backend.handedOver).toBe(1);
  });
});

// This comes last, since it destroys the one device.
it.skipIf(!gpu)("fails, and returns no old numbers, once its device is lost", async () => {
  const [likelihood, out] = [gpu.load(DATASETS, ONE), new Float64Array(QUERIES.length)];
  await likelihood.evaluate(QUERIES, out);
  card.adapter.device.destroy();
  await expect(likelihood.evaluate(QUERIES, out)).rejects.toThrow(DeviceError);
});
