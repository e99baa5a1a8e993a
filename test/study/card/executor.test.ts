import { describe, expect, it, vi } from "vitest";
import { PLACE } from "../../../kernels/gpu/shaders/layout.js";
import { buildReport, studyFiles } from "../../../src/report/build.js";
import { CardExecutor } from "../../../src/study/card/executor.js";
import { fitOnCard, lineOnThisThread } from "../../support/card.js";
import { card, cardWith } from "../../support/gpu.js";

const fitsOf = ({ records }) => records.map(({ fits }) => fits);
/** By their addresses on the device. */
const datasetsIn = ({ values, threads }) => new Set(values.filter((_, at) => at % threads.length === PLACE.bounds));

describe.skipIf(!card)("a study on the GPU", () => {
  it("finds the maxima of simd, to the same bits on any number of workers and in any company", async () => {
    const whole = await fitOnCard("gpu", { workers: 2 });
    const maxima = (study) => fitsOf(study).flatMap((fits) => fits.map(({ logLikelihood }) => logLikelihood));
    expect(maxima(whole)).toEqual(maxima(await fitOnCard("simd")).map((value) => expect.closeTo(value, 2)));
    expect(fitsOf(await fitOnCard("gpu"))).toEqual(fitsOf(whole));
    const alone = await fitOnCard("gpu", { set: ["data.datasets=1", "sweep.size=[150]"] });
    expect(fitsOf(alone)).toEqual([fitsOf(whole)[3]]);
  });

  it("sends the sets of all workers and conditions in one batch, and the next before that is answered", async () => {
    const datasets = [];
    let [underWay, most] = [0, 0];
    function run(batches) {
      datasets.push(datasetsIn(batches[0]).size);
      most = Math.max(most, ++underWay);
      return card.run(batches).finally(() => underWay--);
    }
    await fitOnCard("gpu", { workers: 2, set: ["data.datasets=4"], device: cardWith({ run }) });
    expect([Math.max(...datasets), most]).toEqual([4, 2]);
  });

  it("gives the place of a fit that ends to the next, while the others go on", async () => {
    const room = vi.spyOn(CardExecutor.prototype, "roomBeside").mockReturnValue(4);
    const batches = [];
    const device = cardWith({ run: (own) => batches.push(datasetsIn(own[0])) && card.run(own) });
    await fitOnCard("gpu", { set: ["data.datasets=5"], device }).finally(() => room.mockRestore());
    const begins = (address) => batches.findIndex((own) => own.has(address));
    const isMixed = (own) => Math.max(...[...own].map(begins)) - Math.min(...[...own].map(begins)) > 10;
    expect([Math.max(...batches.map(({ size }) => size)), batches.some(isMixed)]).toEqual([2, true]);
  });

  it("takes hardly more round trips for four times the datasets, and its manifest counts them", async () => {
    async function useOf(datasets, workers) {
      const before = card.use.batches;
      const { store } = await fitOnCard("gpu", { workers, set: [`data.datasets=${datasets}`, "sweep.size=[40]"] });
      await buildReport(store, (own) => studyFiles(own));
      const { deviceUse } = JSON.parse(store.text("manifest.json"));
      // The check at the start is one more.
      expect(deviceUse.batches).toBe(card.use.batches - before - 1);
      return deviceUse;
    }
    const [few, many] = [await useOf(8, 1), await useOf(32, 2)];
    expect(many.batches).toBeLessThan(1.5 * few.batches);
    expect(many.sets).toBeGreaterThan(3 * few.sets);
    // Each of three kernels has a thread for a set, since these tracks are too short to cut.
    expect(many).toMatchObject({ dispatches: 3 * many.batches, threads: 3 * many.sets, wideSets: 0 });
  });

  it("fails only the jobs of a worker that dies", async () => {
    const dying = [{ step: async () => ({ stopped: "out of memory" }), close: async () => {} }];
    const { records } = await fitOnCard("gpu", { workers: 2, startWorker: () => dying.pop() ?? lineOnThisThread() });
    const outcomes = new Set(records.map(({ fits }) => fits[0].cause ?? fits[0].status));
    expect(outcomes).toEqual(new Set(["its worker stopped: out of memory", "ok"]));
  });
});
