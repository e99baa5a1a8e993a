import { describe, expect, it } from "vitest";
import { folderWith, table, tablesOf } from "../../support/command.js";
import { complete, first, manifestOf, prepared } from "../../support/studies.js";

describe("a study's tables", () => {
  it("have the columns of the manual", () => {
    expect(tablesOf(first).map((text) => text.slice(0, text.indexOf("\n")))).toEqual([
      "p,dataset,model,status,k,n,log_likelihood,best_draw_log_likelihood,starts,starts_at_best,AIC,BIC,warnings",
      "p,dataset,model,parameter,truth,mle,mean,sd,q2.5,q50,q97.5,rhat,ess_bulk,ess_tail",
      "p,criterion,model,selected,datasets,excluded,frequency,low,high",
      "p,model,parameter,truth,datasets,mean,median,sd,bias,rmse,coverage,bias_mcse,coverage_mcse",
    ]);
    expect(manifestOf(first)).toMatchObject({
      format: 1,
      backend: "simd",
      spec: { seed: 1, mcmc: { chains: 4 } },
      runs: { stored: 6 },
    });
  });

  it("agree with each other", async () => {
    const [fits, estimates, selection, recovery] = await Promise.all(
      ["fits", "estimates", "selection", "recovery"].map((name) => table(first, name)),
    );
    for (const { p, criterion, model, selected } of selection) {
      const own = fits.filter((fit) => fit.p === p && fit.model === model);
      const rivals = fits.filter((fit) => fit.p === p && fit.model !== model);
      expect(own.filter((fit, i) => Number(fit[criterion]) < Number(rivals[i][criterion])).length).toBe(
        Number(selected),
      );
    }

    const wanted = (row) => row.p === "0.2" && row.model === "EE" && row.parameter === "p_forward_backward";
    const [rows, row] = [estimates.filter(wanted), recovery.find(wanted)];
    const errors = rows.map(({ mle }) => mle - 0.2);
    const bias = errors.reduce((a, b) => a + b) / 3;
    const coverage = rows.filter((one) => one["q2.5"] <= 0.2 && one["q97.5"] >= 0.2).length / 3;
    const figures = [
      0.2,
      bias,
      Math.hypot(...errors) / Math.sqrt(3),
      Math.hypot(...errors.map((error) => error - bias)) / Math.sqrt(6),
      coverage,
    ];
    expect([row.truth, row.bias, row.rmse, row.bias_mcse, row.coverage].map(Number)).toEqual(
      figures.map((value) => expect.closeTo(value, 12)),
    );
    expect(recovery.find((one) => one.p === "0" && one.parameter === "p_forward_backward").coverage).toBe("");
  });

  it("are the same bytes on three workers", async () => {
    const out = folderWith();
    await complete(await prepared(), { out, workers: 3 });
    expect(tablesOf(out)).toEqual(tablesOf(first));
  });
});
