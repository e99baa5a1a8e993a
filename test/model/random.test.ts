import { describe, expect, it } from "vitest";
import { normalCdf } from "../../src/common/normal.js";
import { Random } from "../../src/model/random.js";

describe("random streams", () => {
  it("draw normals with the right shape, tails included", () => {
    const [random, count] = [new Random(1), 2_000_000];
    const cuts = [-4, -3.5, -2, -0.3, 0, 0.1, 1, 3, 3.6];
    const below = cuts.map(() => 0);
    for (let i = 0; i < count; i++) {
      const z = random.normal();
      for (const [c, cut] of cuts.entries()) if (z < cut) below[c]++;
    }
    for (const [c, p] of cuts.map(normalCdf).entries()) {
      expect(Math.abs(below[c] - count * p)).toBeLessThan(4 * Math.sqrt(count * p * (1 - p)));
    }
  });

  it("depend on their address alone", () => {
    const used = new Random("a", 1);
    used.uniform();
    expect(used.branch(2).uniform()).toBe(new Random("a", 1).branch(2).uniform());
    expect(used.branch(3).uniform()).not.toBe(used.branch(2).uniform());
  });
});
