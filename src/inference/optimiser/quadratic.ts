/** No step moves further than this along an axis of the unit cube. */
const LONGEST_MOVE = 0.2;
/** The curvature that an axis is given when it shows none, over a cube whose side is 1. */
const LEAST_CURVATURE = 0.05;

/** A short plain array is made ten times as fast as a typed one. */
type Vector = readonly number[];

/** A quadratic model of the function near the current point, learnt by BFGS: f + g·d − ½ d·B·d. */
export class Quadratic {
  /** @param matrix [k × k] B, positive definite */
  constructor(
    private readonly size: number,
    private readonly matrix: Float64Array = new Float64Array(size * size),
  ) {}

  /** The same with more curvature along every axis, which shortens its moves most where it knows least. */
  damped(curvature: number): Quadratic {
    return new Quadratic(
      this.size,
      this.matrix.map((entry, at) => (at % (this.size + 1) ? entry : entry + curvature)),
    );
  }

  /** Forgets how the axes are correlated. */
  reset(gradient: Float64Array, curvature: Float64Array): void {
    this.matrix.fill(0);
    for (let i = 0; i < this.size; i++) {
      this.matrix[i * (this.size + 1)] = Math.max(curvature[i], Math.abs(gradient[i]) / LONGEST_MOVE, LEAST_CURVATURE);
    }
  }

  /**
   * Learns from a move and the fall in the gradient along it. First the axes are rescaled to their measured
   * curvatures, which change by orders of magnitude as σ does; BFGS then has only the correlations to find.
   */
  learn(move: Vector, fall: Vector, curvature: Float64Array): void {
    const { size, matrix } = this;
    const scales: number[] = [];
    for (let i = 0; i < size; i++) {
      scales[i] = curvature[i] > 0 ? Math.sqrt(Math.max(curvature[i], LEAST_CURVATURE) / matrix[i * (size + 1)]) : 1;
    }
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) matrix[i * size + j] *= scales[i] * scales[j];
    this.correct(move, fall);
  }

  /** One update of BFGS. */
  correct(move: Vector, fall: Vector): void {
    const { size, matrix } = this;
    const expected = this.times(move);
    const predicted = dot(move, expected);
    if (!(predicted > 0)) return;
    // Powell's damping keeps B positive definite where the function is not concave.
    const seen = dot(move, fall);
    const trust = seen >= 0.2 * predicted ? 1 : (0.8 * predicted) / (predicted - seen);
    const damped: number[] = [];
    for (let i = 0; i < size; i++) damped[i] = trust * fall[i] + (1 - trust) * expected[i];
    const along = dot(move, damped);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        matrix[i * size + j] += (damped[i] * damped[j]) / along - (expected[i] * expected[j]) / predicted;
      }
    }
  }

  /** The model's best move that stays in the cube, by coordinate ascent, and the gain that it predicts. */
  bestMove(point: Float64Array, gradient: Float64Array): { move: Float64Array; gain: number } {
    const { size, matrix } = this;
    const move = new Float64Array(size);
    const slope = gradient.slice();
    let gain = 0;
    for (let sweep = 0, before = -1; sweep < 300 && gain - before > 1e-5 * gain; sweep++) {
      before = gain;
      for (let i = 0; i < size; i++) {
        const bend = matrix[i * (size + 1)];
        const to = Math.min(Math.max(move[i] + slope[i] / bend, -point[i], -LONGEST_MOVE), 1 - point[i], LONGEST_MOVE);
        const change = to - move[i];
        gain += change * (slope[i] - (bend * change) / 2);
        move[i] = to;
        for (let j = 0; j < size; j++) slope[j] -= matrix[i * size + j] * change;
      }
    }
    return { move, gain };
  }

  private times(vector: Vector): Vector {
    const { size, matrix } = this;
    const product: number[] = [];
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += matrix[i * size + j] * vector[j];
      product[i] = sum;
    }
    return product;
  }
}

function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function difference(a: Float64Array, b: Float64Array): Vector {
  const result: number[] = [];
  for (let i = 0; i < a.length; i++) result[i] = a[i] - b[i];
  return result;
}

/** The point `length` times along a move, held within the unit cube. */
export function moveInCube(
  from: Float64Array,
  move: Float64Array,
  length: number,
  out: Float64Array = new Float64Array(from.length),
): Float64Array {
  for (let i = 0; i < from.length; i++) out[i] = Math.min(Math.max(from[i] + length * move[i], 0), 1);
  return out;
}
