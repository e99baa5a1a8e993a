import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { logLikelihood, stepDensity } from "../../kernels/reference/likelihood.js";
import { erfcx } from "../../kernels/reference/special.js";
import { stationary } from "../../kernels/stationary.js";
import { Random } from "../../src/model/random.js";
import { simulateTracks } from "../../src/model/simulate.js";
import { randomValues, simulated, THREE_STATES, TWO_STATES, tracksOf } from "../support/motions.js";

/** G itself, as a function of the increment. */
function densityOf(values, switches) {
  const motion = motionOf(values);
  const density = stepDensity(motion, stationary(motion), switches);
  return (dy) => {
    const logG = new Float64Array(values.rates.length ** 2);
    density(dy, logG);
    return logG.map(Math.exp);
  };
}

/** The midpoint rule, which is exact to rounding for so smooth a function over the whole line. */
function integrate(G, low, high, count) {
  const sums = G(low).fill(0);
  for (let j = 0; j < count; j++) {
    for (const [i, value] of G(low + ((j + 0.5) * (high - low)) / count).entries())
      sums[i] += (value * (high - low)) / count;
  }
  return sums;
}

describe("G", () => {
  it.each([1, 2, "all"])("integrates to 1 from every state, with switches: %s", (switches) => {
    for (let seed = 0; seed < 15; seed++) {
      const values = randomValues(new Random("mass", seed), 2 + (seed % 3), switches === "all");
      const n = values.rates.length;
      const steps = values.velocities.map((v) => v * values.dt);
      const margin = 13 * Math.sqrt(values.sigma ** 2 + Math.max(...values.diffusion) * values.dt);
      const [low, high] = [Math.min(...steps) - margin, Math.max(...steps) + margin];
      const mass = integrate(densityOf(values, switches), low, high, Math.ceil((high - low) / values.sigma));
      for (const [s, share] of stationary(motionOf(values)).entries()) {
        if (share > 0)
          expect(
            mass.subarray(s * n, (s + 1) * n).reduce((a, b) => a + b),
            `seed ${seed}`,
          ).toBeCloseTo(1, 7);
      }
    }
  });

  it("with all switches, matches the simulator's increments and states at fast rates", () => {
    const values = { ...THREE_STATES, rates: [16, 8, 12], diffusion: [0, 0, 20_000] };
    const [count, edges] = [60_000, [-1500, -350, -200, -80, 40, 160, 300, 450, 1700]];
    const seen = edges.map(() => new Float64Array(9));
    for (const { positions, states } of simulateTracks(
      motionOf(values),
      { tracks: count, increments: 1 },
      new Random(1),
    )) {
      seen[edges.findLastIndex((edge) => edge <= positions[1] - positions[0])][3 * states[0] + states[1]]++;
    }
    const start = stationary(motionOf(values));
    const chiSquare = (switches) => {
      const G = densityOf(values, switches);
      const terms = edges.slice(1).flatMap((edge, bin) =>
        Array.from(integrate(G, edges[bin], edge, 200), (mass, i) => {
          const expected = count * start[Math.floor(i / 3)] * mass;
          return (seen[bin][i] - expected) ** 2 / Math.max(expected, 5);
        }),
      );
      return terms.reduce((a, b) => a + b);
    };
    // 72 cells: the 99.9% point is 114.
    expect(chiSquare("all")).toBeLessThan(114);
    expect(chiSquare(1)).toBeGreaterThan(5000);
  });

  it("with all switches, matches the telegraph process's series far into the tail", () => {
    const values = { ...TWO_STATES, rates: [Math.exp(4), Math.exp(-4)] };
    const [a, b] = values.rates.map((rate) => rate * values.dt);
    // From the first state to the second, with a share t of the frame in the first: a e^(−at − b(1 − t)) I₀(2√(ab t(1 − t))).
    const weight = (t) => {
      let bessel = 0;
      for (let k = 0, term = 1; k < 20; k++, term *= (a * b * t * (1 - t)) / k ** 2) bessel += term;
      return a * Math.exp(-a * t - b * (1 - t)) * bessel;
    };
    const G = densityOf(values, "all");
    for (const dy of [-1200, -450, 0, 600, 900, 1500]) {
      const noise = (t) => Math.exp(-(((dy + 450 - 1050 * t) / 100) ** 2)) / (100 * Math.sqrt(Math.PI));
      const [wanted] = integrate((t) => Float64Array.of(weight(t) * noise(t)), 0, 1, 400_000);
      expect(G(dy)[1] / wanted, `Δy = ${dy}`).toBeCloseTo(1, 6);
    }
  });

  it("with all switches, is a Gaussian about the mean velocity at the highest rates", () => {
    const G = densityOf({ ...TWO_STATES, rates: [1e12, 0.5e12] }, "all");
    for (const dy of [-100, 0, 200, 900]) {
      const wanted = Math.exp(-(((dy + 100) / 100) ** 2)) / (100 * Math.sqrt(Math.PI));
      expect((G(dy)[0] + G(dy)[1]) / wanted).toBeCloseTo(1, 6);
    }
  });

  it("with two switches, loses no digits at the highest rates", () => {
    const [fast, fastest] = [1e3, 1e12].map((rate) => densityOf({ ...TWO_STATES, rates: [rate, rate] }, 2)(100)[0]);
    expect(fastest / fast).toBeCloseTo(1, 9);
  });

  it("with all switches, gives up at once where σ is too small to resolve", () => {
    expect(densityOf({ ...TWO_STATES, sigma: 1e-9 }, "all")(600)[0]).toBeNaN();
  });
});

describe("the likelihood", () => {
  it("is the same for the three choices of G as the rates go to 0", () => {
    const data = simulated({ ...THREE_STATES, rates: [0.1, 0.05, 0.03] }, 300);
    const gaps = [1e-4, 1e-6, 1e-8].map((factor) => {
      const motion = motionOf({ ...THREE_STATES, rates: THREE_STATES.rates.map((rate) => rate * factor) });
      const values = [1, 2, "all"].map((switches) => logLikelihood(motion, data, { likelihood: "track", switches }));
      return Math.max(...values) - Math.min(...values);
    });
    expect(gaps[1]).toBeLessThan(gaps[0] / 50);
    expect(gaps[2]).toBeLessThan(gaps[1] / 50);
    expect(gaps[2]).toBeLessThan(1e-8);
  });

  it("is the sum over every path of a short track", () => {
    const increments = [580, 130, -20, -410];
    const Gs = increments.map(densityOf(THREE_STATES, 1));
    const from = (s, i) =>
      i === Gs.length ? 1 : [0, 1, 2].reduce((sum, u) => sum + Gs[i][3 * s + u] * from(u, i + 1), 0);
    const motion = motionOf(THREE_STATES);
    const wanted = stationary(motion).reduce((sum, share, s) => sum + share * from(s, 0), 0);
    expect(logLikelihood(motion, tracksOf(increments), { likelihood: "track", switches: 1 })).toBeCloseTo(
      Math.log(wanted),
      11,
    );
  });
});

describe("π", () => {
  it("balances the flow into and out of every state", () => {
    for (let seed = 0; seed < 50; seed++) {
      const { rates, transitions, ...rest } = randomValues(new Random("π", seed), 2 + (seed % 7));
      const start = stationary(motionOf({ rates, transitions, ...rest }));
      for (const [u, rate] of rates.entries()) {
        const inflow = start.reduce((sum, share, s) => sum + share * rates[s] * transitions[s][u], 0);
        expect(Math.abs(inflow - start[u] * rate)).toBeLessThanOrEqual(1e-13 * inflow);
      }
    }
  });
});

it("erfcx matches the C library's erfc", () => {
  const known = [
    [0, 1],
    [0.5, 0.6156903441929259],
    [3, 0.17900115118138996],
    [10, 0.05614099274382259],
  ];
  for (const [z, value] of known) expect(erfcx(z) / value).toBeCloseTo(1, 14);
});
