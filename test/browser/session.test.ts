import { expect, it, vi } from "vitest";
import { TWO } from "../support/fits.js";
import { TWO_STATE_TRUTH } from "../support/specs.js";

vi.stubGlobal("navigator", {});
const { prepareSpec } = await import("../../src/browser/worker/session.js");

it("counts the 4,000 draws that importance sampling saves against what the page can hold", async () => {
  function prepared(datasets) {
    const data = { truth: TWO_STATE_TRUTH, increments: 60, datasets };
    const spec = JSON.stringify({ dt: 0.3, data, models: TWO, method: "importance", save: ["draws"] });
    return prepareSpec({ files: ["spec.yaml"], inputs: new Map([["spec.yaml", new File([spec], "spec.yaml")]]) });
  }
  await prepared(250);
  await expect(prepared(251)).rejects.toThrow("this study saves 1,004,000 draws");
});
