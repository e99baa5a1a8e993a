// Read with `constant`.

export const ONE = memory.data<f32>([1]);
export const HALF = memory.data<f32>([0.5]);
export const SIXTH = memory.data<f32>([1.0 / 6]);
export const HALF_LOG2_E = memory.data<f32>([<f32>(Math.LOG2E / 2)]);
/** Added to a weight that may be 0 before it divides. Beside any that counts, it is below rounding. */
export const TINY = memory.data<f32>([1e-30]);
