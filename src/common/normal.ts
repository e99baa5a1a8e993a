import { erfcx, normalCdf } from "../../kernels/reference/special.js";

export { normalCdf };

/** Φ, and its slope over one step, at steps of 1/64 from −6 to 6. */
const [REACH, STEPS] = [6, 64];
const NODES = Float64Array.from({ length: 2 * REACH * STEPS + 1 }, (_, j) => j / STEPS - REACH);
const VALUES = NODES.map(normalCdf);
const SLOPES = NODES.map((z) => Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI) / STEPS);

/** Φ to six digits, by cubic Hermite interpolation. A sampler needs it for every parameter of every draw. */
export function quickNormalCdf(z: number): number {
  const place = (z + REACH) * STEPS;
  if (!(place > 0 && place < NODES.length - 1)) return normalCdf(z);
  const j = Math.floor(place);
  const t = place - j;
  const rise = VALUES[j + 1] - VALUES[j];
  return VALUES[j] + t * (rise + (1 - t) * ((1 - t) * (SLOPES[j] - rise) - t * (SLOPES[j + 1] - rise)));
}

/** By Newton's method on the log of the tail, which is concave, so that it converges from any start. */
export function normalQuantile(p: number): number {
  if (p > 0.5) return -normalQuantile(1 - p);
  const logP = Math.log(p);
  let z = Math.sqrt(Math.max(0, -2 * logP - Math.log(-4 * Math.PI * logP)));
  for (let i = 0, change = 1; i < 20 && Math.abs(change) > 1e-8; i++) {
    const scaledTail = 0.5 * erfcx(z / Math.SQRT2);
    change = (Math.log(scaledTail) - 0.5 * z * z - logP) * scaledTail * Math.sqrt(2 * Math.PI);
    z = Math.max(0, z + change);
  }
  return -z;
}
