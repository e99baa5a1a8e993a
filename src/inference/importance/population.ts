import { rowsOf } from "../../../kernels/arrays.js";
import type { Random } from "../../model/random.js";
import type { Fitter } from "../fitter.js";
import type { PriorMap } from "./prior-map.js";
import type { Student } from "./student.js";

/** The most questions in one batch. It bounds the memory that a back end's queries take. */
const WIDEST_BATCH = 4096;

export interface Shape {
  readonly student: Student;
  /** The weight that each earlier draw had in it, if it was matched to them. */
  readonly influence?: Float64Array;
}

/** A part of one round's proposal, and how many draws it gives. */
export interface Component extends Shape {
  readonly draws: number;
}

/**
 * Every draw so far. Each is weighed against the mixture of all the rounds' proposals, whichever it came from.
 *
 * A proposal is denser at the draws that it was matched to than at new ones. That would lower their weights, and the
 * log evidence by about k²/2 over the effective size. So each draw sees a proposal as it would have been without it.
 */
export class Population {
  count = 0;
  /** [count × k] The draws in R^k, and as θ. */
  z: Float64Array = new Float64Array(0);
  theta: Float64Array = new Float64Array(0);
  /** The draw of the highest likelihood. */
  best = { index: -1, logLikelihood: -Infinity };
  /** [count] log(prior × likelihood) */
  private logTargets: Float64Array = new Float64Array(0);
  /** [count] The sum over all components of their draws times their density, in units of `exp(logUnit)`. */
  private mixture: Float64Array = new Float64Array(0);
  private readonly past: Component[] = [];
  private readonly questions: Float64Array[] = [];

  /** @param logUnit a typical log density, so that densities can be added with no logarithms and no overflow */
  constructor(
    readonly map: PriorMap,
    private readonly logUnit: number,
  ) {}

  /** Draws a round, and asks for the likelihood of each θ. Returns [components][count], each one's part of the mixture. */
  *add(components: readonly Component[], random: Random): Fitter<Float64Array[]> {
    const [k, first] = [this.map.size, this.count];
    this.grow(components.reduce((sum, { draws }) => sum + draws, first));
    let next = first;
    for (const { student, draws } of components)
      for (let i = 0; i < draws; i++) student.draw(random, this.z, k * next++);

    for (const component of this.past) this.addDensity(component, first, this.mixture);
    const densities = components.map((component) => this.addDensity(component, 0, new Float64Array(this.count)));
    for (const own of densities) addTo(this.mixture, own);
    this.past.push(...components.map(({ student, draws }) => ({ student, draws })));

    for (let from = first; from < this.count; from += WIDEST_BATCH) {
      const to = Math.min(from + WIDEST_BATCH, this.count);
      const questions = this.place(from, to);
      this.record(from, to, questions.length > 0 ? yield questions : new Float64Array(0));
    }
    return densities;
  }

  /** [count] Logs of weights whose sum is the evidence. */
  logWeights(): Float64Array {
    const logWeights = new Float64Array(this.count);
    for (let i = 0; i < this.count; i++) logWeights[i] = this.logTargets[i] - Math.log(this.mixture[i]) - this.logUnit;
    return logWeights;
  }

  /** [k][count] Each parameter's values. */
  columns(): Float64Array[] {
    const { theta, count } = this;
    const k = this.map.size;
    return Array.from({ length: k }, (_, j) => {
      const column = new Float64Array(count);
      for (let i = 0; i < count; i++) column[i] = theta[i * k + j];
      return column;
    });
  }

  /** Finds θ and the prior for some draws, and returns each θ that the prior allows. */
  private place(from: number, to: number): Float64Array[] {
    const { map, z, theta, logTargets, questions } = this;
    const k = map.size;
    questions.push(...rowsOf(Math.max(0, to - from - questions.length), k));
    let asked = 0;
    for (let i = from; i < to; i++) {
      const question = questions[asked];
      logTargets[i] = map.fromNormal(z, i * k, question);
      for (let j = 0; j < k; j++) theta[i * k + j] = question[j];
      if (logTargets[i] > -Infinity) asked++;
      else logTargets[i] = -Infinity;
    }
    return questions.slice(0, asked);
  }

  private record(from: number, to: number, logLikelihoods: Float64Array): void {
    for (let index = from, answered = 0; index < to; index++) {
      if (this.logTargets[index] === -Infinity) continue;
      const logLikelihood = logLikelihoods[answered++];
      this.logTargets[index] += logLikelihood;
      if (logLikelihood > this.best.logLikelihood) this.best = { index, logLikelihood };
    }
  }

  private addDensity({ student, influence, draws }: Component, from: number, out: Float64Array): Float64Array {
    const { z, count, logUnit } = this;
    const k = this.map.size;
    const peak = draws * Math.exp(student.logPeak - logUnit);
    for (let i = from; i < count; i++) {
      out[i] += peak * student.relativeDensity(z, i * k, influence && i < influence.length ? influence[i] : 0);
    }
    return out;
  }

  private grow(count: number): void {
    this.count = count;
    this.z = lengthened(this.z, count * this.map.size);
    this.theta = lengthened(this.theta, count * this.map.size);
    this.logTargets = lengthened(this.logTargets, count);
    this.mixture = lengthened(this.mixture, count);
  }
}

export function addTo(sums: Float64Array, terms: Float64Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += terms[i];
}

function lengthened(values: Float64Array, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(values);
  return longer;
}
