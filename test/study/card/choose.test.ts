import { afterEach, describe, expect, it, vi } from "vitest";
import { DeviceError } from "../../../kernels/backend.js";
import { MemoryStore } from "../../../src/study/memory-store.js";
import { BACKENDS } from "../../support/backends.js";
import { cardWithWrongLog, fitOnCard } from "../../support/card.js";
import { card, cardWith } from "../../support/gpu.js";

const MISMATCH = /the GPU failed its check: .* gave a log-likelihood of -?\d.*, where reference gives -?\d/;
const begunOnCard = async () => (await fitOnCard("gpu", { set: ["data.datasets=1"] })).store;

afterEach(() => vi.restoreAllMocks());

describe.skipIf(!card)("a card whose log is 1% wrong", () => {
  it("is refused by name, before anything is stored", async () => {
    const store = new MemoryStore();
    const error = await fitOnCard("gpu", { store, device: cardWithWrongLog() }).catch((thrown) => thrown);
    expect([error instanceof DeviceError, error.message]).toEqual([true, expect.stringMatching(MISMATCH)]);
    expect([store.entries.size, store.text("manifest.json")]).toEqual([0, undefined]);
  });

  it("is not resumed on, as a sound one is", async () => {
    const sound = await fitOnCard("auto", { store: await begunOnCard() });
    expect(sound).toMatchObject({ backend: "gpu", warnings: [] });
    const wrong = await fitOnCard("auto", { store: await begunOnCard(), device: cardWithWrongLog() });
    expect(wrong).toMatchObject({ backend: "simd", done: 12, warnings: [expect.stringMatching(MISMATCH)] });
  });

  /** Is sound for the check at the start, which is one round trip. */
  function goingWrong() {
    const [wrong, sound] = [cardWithWrongLog(), [card]];
    return cardWith({ run: (batches) => (sound.pop() ?? wrong).run(batches) });
  }

  it("is found out at the first maximum if it goes wrong later, and none of its fits is kept", async () => {
    const store = await begunOnCard();
    await expect(fitOnCard("gpu", { store, device: goingWrong() })).rejects.toThrow(MISMATCH);
    expect(store.entries.size).toBe(2);
    const { records, warnings } = await fitOnCard("auto", { store, device: goingWrong() });
    expect(records.map(({ backend }) => backend).join()).toBe("gpu,simd,simd,gpu,simd,simd");
    expect(warnings).toEqual([expect.stringMatching(/failed its check.*The study goes on with simd/)]);
  });
});

describe("auto", () => {
  /** A host on whose clock a parameter set takes so many milliseconds, on simd and on the card. */
  function timed(onSimd, onCard, device = card) {
    let now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => now);
    function load(datasets, kind) {
      const likelihood = BACKENDS.simd.load(datasets, kind);
      function evaluate(queries, out) {
        now += onSimd * queries.length;
        return likelihood.evaluate(queries, out);
      }
      return { evaluate, release: () => likelihood.release() };
    }
    async function run(batches) {
      const totals = await device.run(batches);
      for (const { values, threads } of batches) now += (onCard * values.length) / threads.length;
      return totals;
    }
    const simd = { ...BACKENDS.simd, load };
    return { simd, openCard: vi.fn(async () => cardWith({ run, hardware: true }, device)) };
  }

  it.skipIf(!card).each([
    ["gpu", 1],
    ["simd", 4],
  ])("takes %s where the card is twice as fast as a worker, and there are %i", async (backend, workers) => {
    expect(await fitOnCard("auto", { ...timed(100, 50), workers })).toMatchObject({ backend, done: 12, warnings: [] });
  });

  it.skipIf(!card)("passes over a fast card that is wrong", async () => {
    const study = await fitOnCard("auto", timed(100, 1, cardWithWrongLog()));
    expect(study).toMatchObject({ backend: "simd", warnings: [expect.stringMatching(MISMATCH)] });
  });

  it.each([
    ["is soon done", 0.01, []],
    ["would leave the work to the host", 100, ["switches=2", "sweep.size=[20]"]],
  ])("opens no card for a study that %s", async (_, onSimd, set) => {
    const host = timed(onSimd, 0);
    expect([(await fitOnCard("auto", { ...host, set })).backend, host.openCard.mock.calls]).toEqual(["simd", []]);
  });

  it("times nothing where there is no card", async () => {
    const [load, openCard] = [vi.fn(), vi.fn()];
    const study = await fitOnCard("auto", { mayHaveCard: () => false, simd: { load }, openCard });
    expect([study.backend, load.mock.calls, openCard.mock.calls]).toEqual(["simd", [], []]);
  });

  it.skipIf(!card)("does not resume on a software adapter", async () => {
    const openCard = async () => cardWith({ hardware: false });
    expect(await fitOnCard("auto", { store: await begunOnCard(), openCard })).toMatchObject({
      backend: "simd",
      warnings: [expect.stringMatching(/began on gpu, and goes on with simd: the only GPU here/)],
    });
  });
});
