import { LOSS_GROWTH, TALLY_SIZE, TOTAL } from "../records";
import { accumulate, VECTOR } from "./lanes";

/** What the passes have added up so far, laid out as records.ts says. */
export const TALLY = memory.data(TALLY_SIZE, 16);

export function clearTally(): void {
  for (let i = 0; i < TALLY_SIZE; i += VECTOR) v128.store(TALLY + i, f64x2.splat(0));
}

/** Takes back the factors by which `count` rows were scaled. */
export function unscale(logScales: usize, count: i32): void {
  for (let i = 0; i < count; i++) accumulate(TALLY + TOTAL, v128.load(logScales + i * VECTOR), -1);
}

export function noteLossGrowth(bits: v128): void {
  const low = f64x2.promote_low_f32x4(bits);
  const high = f64x2.promote_low_f32x4(f32x4.shuffle(bits, bits, 2, 3, 2, 3));
  v128.store(TALLY + LOSS_GROWTH, f64x2.max(v128.load(TALLY + LOSS_GROWTH), low));
  v128.store(TALLY + LOSS_GROWTH + VECTOR, f64x2.max(v128.load(TALLY + LOSS_GROWTH + VECTOR), high));
}
