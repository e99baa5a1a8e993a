import { rangesOf } from "../../kernels/arrays.js";
import type { Increments } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { spanOf } from "../data/dataset.js";
import { Agent } from "../model/agent.js";
import type { Random } from "../model/random.js";
import { startOf } from "../model/simulate.js";

export interface ParticleEstimate {
  readonly logLikelihood: number;
  /** At some frame the weights' effective size fell below 2, so the estimate rests on one particle. */
  readonly collapsed: boolean;
}

/**
 * The bootstrap filter of the paper's Figure S17. A particle is a state, a velocity and a true position. It keeps the
 * noise that successive increments share, with no approximation but its own sampling. It follows
 * tracks on a line, and knows nothing of outliers, exposure or scatter.
 */
export function particleFilter(motion: Motion, data: Increments, count: number, random: Random): ParticleEstimate {
  const { sigma } = motion;
  const start = startOf(motion);
  const agent = new Agent(motion, random);
  // Positions are measured from the last observation.
  const [particles, moved] = [0, 1].map(() => ({
    states: new Uint8Array(count),
    velocities: new Float64Array(count),
    positions: new Float64Array(count),
  }));
  const weights = new Float64Array(count);
  let [logLikelihood, collapsed] = [0, false];

  for (const { from: first, to: end } of rangesOf(data.lengths)) {
    for (let p = 0; p < count; p++) {
      agent.enter(random.choose(start));
      particles.states[p] = agent.state;
      particles.velocities[p] = agent.velocity[0];
      particles.positions[p] = sigma * random.normal();
    }
    for (let i = first; i < end; i++) {
      let least = Infinity;
      for (let p = 0; p < count; p++) {
        agent.state = particles.states[p];
        agent.velocity[0] = particles.velocities[p];
        agent.position[0] = particles.positions[p] - data.increments[i];
        agent.advance(motion.dt * spanOf(data, i));
        moved.velocities[p] = agent.velocity[0];
        moved.states[p] = agent.state;
        moved.positions[p] = agent.position[0];
        weights[p] = 0.5 * (agent.position[0] / sigma) ** 2;
        least = Math.min(least, weights[p]);
      }
      let [sum, squares] = [0, 0];
      for (let p = 0; p < count; p++) {
        weights[p] = Math.exp(least - weights[p]);
        sum += weights[p];
        squares += weights[p] ** 2;
      }
      logLikelihood += Math.log(sum / count / (sigma * Math.sqrt(2 * Math.PI))) - least;
      collapsed ||= (sum * sum) / squares < 2;

      // Systematic resampling: evenly spaced marks along the summed weights.
      const offset = random.uniform();
      for (let p = 0, from = 0, reached = weights[0]; p < count; p++) {
        while (reached < ((p + offset) * sum) / count && from < count - 1) reached += weights[++from];
        particles.states[p] = moved.states[from];
        particles.velocities[p] = moved.velocities[from];
        particles.positions[p] = moved.positions[from];
      }
    }
  }
  return { logLikelihood, collapsed };
}
