// The camera likelihood in double precision.

import type { Increments, LikelihoodKind, Query } from "../backend.js";
import { MOVES_TAPE } from "../camera/moves.js";
import { both, programsBy } from "../camera/programs.js";
import { ownStep } from "../camera/ring.js";
import { logLikelihoodFrom, type ParameterSet, setOf } from "../camera/sets.js";
import { blockOf, footageOf, STEP, stepsOf, tapeOf } from "../camera/tape.js";
import type { Motion } from "../motion.js";
import { JavaScriptProgram } from "../program/javascript.js";
import { taking } from "../program/program.js";
import type { Filter } from "./filter.js";
import { normalCdf } from "./special.js";

const plain = programsBy({ precision: "double", inspected: false }, ({ total }) => total, both(JavaScriptProgram));
const inspected = programsBy(
  { precision: "double", inspected: true },
  ({ total, forecasts, states }) => ({
    total,
    forecasts,
    slots: states.map(({ slots }) =>
      slots.map(({ weight, origins, belief: { d, dd } }) => ({ log: weight.log, origins, d, dd })),
    ),
  }),
  both(JavaScriptProgram),
);

export function cameraLogLikelihood(query: Omit<Query, "dataset">, data: Increments, kind: LikelihoodKind): number {
  const set = setOf(query, footageOf(data, kind));
  if (!set) return -Infinity;
  const { moves, filter, places } = plain(set.shape);
  const [{ rows }, { blocks = new Float64Array(1) }] = [tapeOf(set.footage, Float64Array), query];
  const cells = filter.begin(moves.evaluate(set.inputs, MOVES_TAPE));
  const total = (count?: number): number => {
    const outputs = filter.finish(cells);
    return logLikelihoodFrom(outputs[places.coarse], outputs[places.fine], set, count);
  };
  for (const block of blocks.keys()) {
    const before = total(0);
    filter.run(cells, blockOf(rows, block, blocks.length));
    blocks[block] = total(0) - before;
  }
  return total();
}

export function cameraFilter(motion: Motion, data: Increments, kind: LikelihoodKind): Filter {
  const set = setOf({ motion }, footageOf(data, kind));
  if (!set) throw new Error("the network has no single stationary distribution");
  return new InspectedFilter(set);
}

/** Its components are the slots of every state. */
class InspectedFilter implements Filter {
  readonly states: number[];
  /** The program's cells, and last the count of the stretch's frames. */
  readonly carried: Float64Array;
  private readonly outputs: Float64Array;
  private readonly program: JavaScriptProgram;
  private readonly places: ReturnType<typeof inspected>["places"];
  private readonly slots: InspectedFilter["places"]["slots"][number];
  private readonly row = new Float64Array(3);

  constructor(private readonly set: ParameterSet) {
    const { moves, filter, places } = inspected(set.shape);
    const { inputs, outputs } = filter.program;
    [this.program, this.places, this.slots] = [filter, places, places.slots.flat()];
    this.states = places.slots.flatMap((slots, s) => slots.map(() => s));
    this.carried = new Float64Array(filter.size + 1);
    this.outputs = this.carried.subarray(inputs, inputs + outputs);
    this.carried.set(moves.evaluate(set.inputs, MOVES_TAPE));
  }

  restart(stretch: number): void {
    this.carried[this.program.size] = 0;
    this.program.start(this.carried);
    this.take(taking(STEP.restart), this.set.footage.factors[stretch]);
    this.program.finish(this.carried);
  }

  advance(dx: number, dy = 0, span = 1): number {
    const { outputs } = this;
    const { unit } = this.set.footage;
    const { coarse, fine } = this.places.total;
    const before = [outputs[coarse], outputs[fine]];
    this.take(taking(STEP.mark));
    for (let frame = 1; frame < span; frame++) this.takeFrame("miss");
    this.takeFrame("observe", dx / unit, dy / unit);
    this.program.finish(this.carried);
    return logLikelihoodFrom(outputs[coarse] - before[0], outputs[fine] - before[1], this.set, 1);
  }

  below(dx: number, span = 1): number {
    const { outputs, carried } = this;
    const { outliers, outlierWidth } = this.set.parameters;
    const [kept, x] = [span > 1 ? carried.slice() : undefined, dx / this.set.footage.unit];
    for (let frame = 1; frame < span; frame++) this.takeFrame("miss");
    this.take(taking(STEP.foresee));
    this.program.finish(carried);
    let chance = 0;
    for (const { log, mean, variance } of this.places.forecasts) {
      // What is this unlikely cannot show in four digits.
      if (outputs[log] > -24)
        chance += 2 ** outputs[log] * normalCdf((x - outputs[mean]) / Math.sqrt(outputs[variance]));
    }
    if (kept) carried.set(kept);
    return (1 - outliers) * chance + outliers * (0.5 + Math.atan(x / outlierWidth) / Math.PI);
  }

  probabilities(out: Float64Array): void {
    for (const [j, { log }] of this.slots.entries()) out[j] = 2 ** this.outputs[log];
  }

  weights(out: Float64Array): void {
    for (const [j, { origins }] of this.slots.entries()) {
      for (let i = 0; i < origins.length; i++) out[j * origins.length + i] = this.outputs[origins[i]];
    }
  }

  steps(out: Float64Array): void {
    const { footage, parameters } = this.set;
    for (const [j, { d, dd }] of this.slots.entries()) {
      const [mean, sd] = ownStep(
        parameters.states[this.states[j]],
        d.map((at) => this.outputs[at]),
        this.outputs[dd],
      );
      out[2 * j] = mean * footage.unit;
      out[2 * j + 1] = sd * footage.unit;
    }
  }

  private takeFrame(step: "miss" | "observe", dx = 0, dy = 0): void {
    this.take(stepsOf(++this.carried[this.program.size], step), dx, dy);
  }

  private take(steps: number, a = 0, b = 0): void {
    const { row } = this;
    row[0] = steps;
    row[1] = a;
    row[2] = b;
    this.program.run(this.carried, row);
  }
}
