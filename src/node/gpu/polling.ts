/** A short wait is polled for without a pause, since a timer cannot wake in under a millisecond. */
const EAGER_MILLISECONDS = 0.3;

/**
 * The WebGPU binding has no way to be woken. While anything is awaited it polls the device from `setImmediate`, again
 * and again, and so keeps a core busy. This makes a call to the binding with a `setImmediate` that sleeps first. The
 * swap lasts only for that synchronous call and for the polls that follow from it, so no other code ever sees it.
 */
export function withoutSpinning<Result>(call: () => Result, since = performance.now()): Result {
  const { setImmediate } = globalThis;
  const schedule = (poll: () => void): void => {
    const again = (): void => withoutSpinning(poll, since);
    if (performance.now() - since < EAGER_MILLISECONDS) setImmediate(again);
    else setTimeout(again, 1);
  };
  Object.assign(globalThis, { setImmediate: schedule });
  try {
    return call();
  } finally {
    Object.assign(globalThis, { setImmediate });
  }
}
