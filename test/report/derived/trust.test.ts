import { describe, expect, it } from "vitest";
import { recoveryInWords, worstBias, worstCoverage } from "../../../src/report/derived/trust.js";

const recovery = (parameter, truth, median, more) => ({
  parameter,
  kind: "rate",
  truth,
  spread: [0, 0, median, 0, 0],
  datasets: 20,
  below: 10,
  intervals: 20,
  covered: 19,
  coverage: 0.95,
  ...more,
});

describe("the worst parameter", () => {
  it("is judged by its share of the truth, and a probability by its plain error", () => {
    const slow = recovery("v_backward", -1000, -800, { kind: "velocity" });
    const small = recovery("p", 0.01, 0.1, { kind: "probability" });
    expect(worstBias([small, slow]).value).toBeCloseTo(-0.2, 12);
    expect(recoveryInWords([small, slow])[0]).toContain("that of v_backward, is 20% too slow, but it would take more");
  });

  // From tables of the binomial: twice P(X ≤ 5 | 20, ½) is 0.041, and twice P(X ≤ 6) is 0.115.
  it.each([
    [5, 1, true],
    [15, 1, true],
    [6, 1, false],
    [5, 2, false],
  ])("with %i of 20 estimates below the truth, among %i, is surely biased: %s", (below, count, certain) => {
    expect(worstBias(new Array(count).fill(recovery("a", 1, 2, { below }))).certain).toBe(certain);
  });

  // P(X ≤ 16 | 20, 0.95) is 0.016, and P(X ≤ 17) is 0.075.
  it.each([
    [16, true],
    [17, false],
  ])("with %i of 20 intervals that hold the truth surely falls short: %s", (covered, certain) => {
    expect(worstCoverage([recovery("a", 1, 1, { covered, coverage: covered / 20 })]).certain).toBe(certain);
  });
});
