import type { Likelihood } from "../backend.js";

/**
 * Hands each query for which `fast` leaves NaN to a slower likelihood, and counts them.
 *
 * @param loadSlow is called only if that is needed
 */
export function withFallback(
  fast: Likelihood,
  loadSlow: () => Likelihood,
  counter: { handedOver: number },
): Likelihood {
  let slow: Likelihood | undefined;
  return {
    evaluate(queries, out): Promise<void> | undefined {
      function settle(): Promise<void> | undefined {
        const places = [...queries.keys()].filter((i) => Number.isNaN(out[i]));
        if (places.length === 0) return undefined;
        counter.handedOver += places.length;
        slow ??= loadSlow();
        const values = new Float64Array(places.length);
        return after(
          slow.evaluate(
            places.map((i) => queries[i]),
            values,
          ),
          (): undefined => {
            for (const [k, i] of places.entries()) out[i] = values[k];
          },
        );
      }
      return after(fast.evaluate(queries, out), settle);
    },
    release(): void {
      fast.release();
      slow?.release();
    },
  };
}

/** What is done on this thread stays free of promises. */
function after(pending: Promise<void> | undefined, next: () => Promise<void> | undefined): Promise<void> | undefined {
  return pending ? pending.then(next) : next();
}
