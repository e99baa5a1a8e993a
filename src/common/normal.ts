import { erfcx } from "../../kernels/reference/special.js";

export { normalCdf } from "../../kernels/reference/special.js";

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
