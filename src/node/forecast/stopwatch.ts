/**
 * Gives the seconds of work since it was made. Other programs lengthen the time on the clock, and the compiler's
 * threads the processor's, so the less of the two is the truer.
 */
export function stopwatch(): () => number {
  const [clock, processor] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(processor);
    return Math.min((performance.now() - clock) / 1e3, (user + system) / 1e6);
  };
}
