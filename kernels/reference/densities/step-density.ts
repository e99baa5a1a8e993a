/**
 * Writes log G(Δy) to `out` ([n × n], row-major). G_su is the density of the increment Δy together with end
 * state u, given start state s. Everything else follows from it.
 */
export type StepDensity = (dy: number, out: Float64Array) => void;
