import { describe, expect, it } from "vitest";
import { JavaScriptProgram } from "../../../kernels/program/javascript.js";
import { taking } from "../../../kernels/program/program.js";
import { Real, ZERO } from "../../../kernels/program/real.js";
import { record } from "../../../kernels/program/record.js";
import { LANES, SimdProgram } from "../../../kernels/program/webassembly.js";
import { Random } from "../../../src/model/random.js";

/** Each keeps its result between 0 and 4, for operands in that range. A constant `Real` is its own interpreter. */
const OPERATIONS = [
  (a, b) => a.plus(b).times(0.5),
  (a, b) => a.times(b).plus(0.1).sqrt().atMost(4),
  (a, b) => a.over(b.plus(1)),
  (a, b) => a.minus(b).atLeast(-3).exp2().atMost(4),
  (a) => a.plus(1).log2(),
  (a, b) => b.plus(9).ifPositive(a, b),
  (a) => a,
];

/** Two steps of hundreds of random lines, which also pass the state's numbers from place to place. */
function randomLoop(seed, inputs) {
  const step = (name) => (state, row) => {
    const random = new Random("program", seed, name);
    const pick = (items) => items[Math.floor(random.uniform() * items.length)];
    const values = [...state, ...row, ...inputs];
    for (let i = 0; i < 600; i++) values.push(pick(OPERATIONS)(pick(values.slice(-40)), pick(values)));
    return state.map((_, i) => (i % 3 === 0 ? pick(state) : pick(values.slice(-200))));
  };
  return { inputs, reads: 1, start: [...inputs, ...inputs], steps: [step("a"), step("b")], finish: (state) => state };
}

describe("a recorded program", () => {
  const rows = [[0], [1], [0, 1], [0], [0, 1]].map((steps, i) => ({ steps, value: i / 2 }));
  const tape = rows.flatMap(({ steps, value }) => [taking(...steps), value]);

  function plainly(seed, values) {
    const { start, steps } = randomLoop(seed, values.map(Real.of));
    const taken = rows.flatMap((row) => row.steps.map((k) => (state) => steps[k](state, [Real.of(row.value)])));
    return taken.reduce((state, step) => step(state), start).map(({ constant }) => constant);
  }

  it.each([1, 2, 3])("gives in JavaScript, and in each lane of SIMD, what plain arithmetic gives: %d", (seed) => {
    const { program } = record(randomLoop(seed, Array.from({ length: 6 }, Real.unknown)));
    const sets = Array.from({ length: LANES }, (_, lane) => [0.1, 0.5, 1, 2, 3, 3.5].map((x) => x + lane / 8));
    const [double, simd] = [new JavaScriptProgram(program), new SimdProgram(program)];
    simd.inputs.set(sets[0].flatMap((_, i) => sets.map((set) => set[i])));
    simd.start();
    simd.run(Float32Array.from(tape));
    const lanes = simd.finish();
    for (const [lane, set] of sets.entries()) {
      const outputs = double.evaluate(set, tape);
      for (const [i, wanted] of plainly(seed, set).entries()) {
        expect(outputs[i]).toBeCloseTo(wanted, 12);
        expect(lanes[LANES * i + lane]).toBeCloseTo(wanted, 5);
      }
    }
  });

  it("leaves out of the loop what is always 0, what never changes, and what nothing needs", () => {
    const rate = Real.unknown();
    const step = ({ total, nothing, unused }, [x]) => ({
      total: total.plus(x.times(rate.sqrt())).plus(nothing.times(x)),
      nothing: nothing.times(x),
      unused: unused.plus(x).exp2(),
    });
    const start = { total: ZERO, nothing: ZERO, unused: ZERO };
    const { program } = record({ inputs: [rate], reads: 1, start, steps: [step], finish: ({ total }) => total });
    expect(program.steps[0].map(({ operator }) => operator)).toEqual(["multiply", "add"]);
    expect([...new JavaScriptProgram(program).evaluate([9], [1, 2, 1, 5])]).toEqual([21]);
  });
});
