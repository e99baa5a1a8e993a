import { describe, expect, it } from "vitest";
import { DeviceError } from "../../kernels/backend.js";
import { CardExecutor } from "../../src/study/card/executor.js";
import { folderWith, table, tablesOf } from "../support/command.js";
import { fitInFolder, reportStudy } from "../support/folders.js";
import { gpu } from "../support/gpu.js";
import { complete, first, manifestOf, prepared } from "../support/studies.js";

describe.skipIf(!gpu)("on the GPU", () => {
  const SHORT = ["mcmc={ burnin: 60, samples: 60, extend: 0 }"];

  it.each(["optimize", "mcmc"])("a study by %s finds the same maxima, and the same bytes in shards", async (method) => {
    const study = await prepared(...SHORT, `method=${method}`, "sweep.p=[0.2]");
    const [whole, parts] = [folderWith(), folderWith()];
    await complete(study, { out: whole, backend: "gpu", workers: 2 });
    const wanted = (await table(first, "fits"))
      .slice(6)
      .map(({ log_likelihood }) => expect.closeTo(Number(log_likelihood), 2));
    expect((await table(whole, "fits")).map(({ log_likelihood }) => Number(log_likelihood))).toEqual(wanted);
    expect(manifestOf(whole).backend).toBe("gpu");
    for (const index of [2, 1]) {
      await fitInFolder(study, { out: parts, backend: "gpu", workers: 1, shard: { index, count: 2 } });
    }
    await reportStudy(parts, { page: false });
    expect(tablesOf(parts)).toEqual(tablesOf(whole));
  });

  /** Fits one task, and then really loses its device. */
  async function doomed(host) {
    const device = await host.openCard();
    const executor = new CardExecutor(device, host);
    const run = executor.run.bind(executor);
    return Object.assign(executor, {
      roomBeside: () => 1,
      run: (job, store) => run(job, store).finally(() => device.adapter.device.destroy()),
    });
  }

  it("a lost device gives way to simd under auto", async () => {
    const { done, warnings, report } = await complete(await prepared("method=optimize"), { out: folderWith() }, doomed);
    expect([done, report.fits.failed, report.provenance.backend]).toEqual([12, 0, "gpu, simd"]);
    expect(warnings).toEqual([expect.stringMatching(/GPU was lost.*goes on with simd/s)]);
  });

  it("a lost device is an error under gpu, and what finished is kept", async () => {
    const out = folderWith();
    await expect(fitInFolder(await prepared("method=optimize"), { out, backend: "gpu" }, doomed)).rejects.toThrow(
      DeviceError,
    );
    expect((await reportStudy(out)).fits).toEqual({ total: 12, stored: 2, failed: 0 });
  });
});
