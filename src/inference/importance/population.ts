import type { Random } from "../../model/random.js";
import type { Fitter } from "../fitter.js";
import type { PriorMap } from "./prior-map.js";
import type { Student } from "./student.js";

/** The most questions in one batch. It bounds the memory that a back end's queries take. */
const WIDEST_BATCH = 4096;

/** A part of one round's proposal, and how many draws it gives. */
export interface Component {
  readonly student: Student;
  readonly draws: number;
}

/** Every draw so far. Each is weighed against the mixture of all the rounds' proposals, whichever it came from. */
export class Population {
  count = 0;
  /** [count × k] The draws in R^k, and as θ. */
  z: Float64Array = new Float64Array(0);
  theta: Float64Array = new Float64Array(0);
  /** [components of the last round][count] Each one's draws times its density, in units of `exp(logUnit)`. */
  densities: Float64Array[] = [];
  /** The draw of the highest likelihood. */
  best = { index: -1, logLikelihood: -Infinity };
  /** [count] log(prior × likelihood) */
  private logTargets: Float64Array = new Float64Array(0);
  /** [count] The sum of `densities` over all rounds. */
  private mixture: Float64Array = new Float64Array(0);
  private readonly past: Component[] = [];
  private readonly questions: Float64Array[] = [];

  /** @param logUnit a typical log density, so that densities can be added with no logarithms and no overflow */
  constructor(
    readonly map: PriorMap,
    private readonly logUnit: number,
  ) {}

  /** Draws a round, and asks for the likelihood of each θ. */
  *add(components: readonly Component[], random: Random): Fitter<void> {
    const [k, first] = [this.map.size, this.count];
    this.grow(components.reduce((sum, { draws }) => sum + draws, first));
    let next = first;
    for (const { student, draws } of components)
      for (let i = 0; i < draws; i++) student.draw(random, this.z, k * next++);

    for (const component of this.past) this.addDensity(component, first, this.mixture);
    this.densities = components.map((component) => this.addDensity(component, 0, new Float64Array(this.count)));
    for (const densities of this.densities) addTo(this.mixture, densities);
    this.past.push(...components);

    for (let from = first; from < this.count; from += WIDEST_BATCH) {
      const to = Math.min(from + WIDEST_BATCH, this.count);
      const questions = this.place(from, to);
      this.record(from, to, questions.length > 0 ? yield questions : new Float64Array(0));
    }
  }

  /** [count] Logs of weights whose sum is the evidence. */
  logWeights(): Float64Array {
    const logWeights = new Float64Array(this.count);
    for (let i = 0; i < this.count; i++) logWeights[i] = this.logTargets[i] - Math.log(this.mixture[i]) - this.logUnit;
    return logWeights;
  }

  /** Finds θ and the prior for some draws, and returns each θ that the prior allows. */
  private place(from: number, to: number): Float64Array[] {
    const { map, z, theta, logTargets, questions } = this;
    const k = map.size;
    const store = new Float64Array(k * Math.max(0, to - from - questions.length));
    for (let at = 0; at < store.length; at += k) questions.push(store.subarray(at, at + k));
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

  private addDensity({ student, draws }: Component, from: number, out: Float64Array): Float64Array {
    const { z, count, logUnit } = this;
    const k = this.map.size;
    for (let i = from; i < count; i++) out[i] += draws * Math.exp(student.logDensity(z, i * k) - logUnit);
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
