import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { tolerance } from "../../../kernels/backend.js";
import { motionOf } from "../../../kernels/motion.js";
import { evaluate, tracksOf } from "../../support/motions.js";

// Values found by brute force: quadrature and matrix exponentials, with no closed form.
const CASES = JSON.parse(readFileSync(new URL("../../fixtures/likelihood-cases.json", import.meta.url), "utf8"));

export function describeCases(name, backend) {
  describe.skipIf(!backend)(`${name} against the oracle`, () => {
    it.each(CASES)("$name", async ({ model, tracks, expected }) => {
      const data = tracksOf(...tracks);
      for (const [switches, values] of Object.entries(expected)) {
        for (const [likelihood, wanted] of Object.entries(values)) {
          const kind = { likelihood, switches: Number(switches) || switches };
          const [value] = await evaluate(backend, data, kind, motionOf(model));
          const exact = name === "reference" && switches !== "all";
          const limit = exact ? 1e-6 : tolerance(wanted, data.increments.length);
          expect(Math.abs(value - wanted), JSON.stringify(kind)).toBeLessThan(limit);
        }
      }
    });
  });
}
