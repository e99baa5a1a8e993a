/**
 * Writes log G(Δy) to `out` ([n × n], row-major). G_su is the density of the increment Δy together with end
 * state u, given start state s. Everything else follows from it.
 */
export type StepDensity = (dy: number, out: Float64Array) => void;

/**
 * Writes G(Δy) over some factor, and returns that factor's log. Entries far below the largest may underflow, and those
 * that are always 0 may be left as they were.
 */
export type ScaledDensity = (dy: number, out: Float64Array) => number;

export function inLogs(density: ScaledDensity): StepDensity {
  return (dy, out) => {
    const logFactor = density(dy, out);
    for (let i = 0; i < out.length; i++) out[i] = Math.log(out[i]) + logFactor;
  };
}
