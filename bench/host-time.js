import { Session } from "node:inspector/promises";

/** Of the whole process, with the threads that collect garbage and compile. */
export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/**
 * The seconds that this thread spends in the files whose addresses match `only` during `work`, by a CPU profile. It
 * serves where `cpuSeconds` will not, since a software adapter is working in the same process.
 */
export async function secondsIn(only, work) {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: 500 });
  await session.post("Profiler.start");
  await work();
  const { nodes, samples, timeDeltas } = (await session.post("Profiler.stop")).profile;
  session.disconnect();

  const counted = countedNodes(nodes, only);
  return samples.reduce((sum, id, i) => sum + (counted.has(id) ? timeDeltas[i] : 0), 0) / 1e6;
}

/** Native code and Node's own count as their caller does. */
function countedNodes(nodes, only) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const counted = new Set();
  const visit = ({ id, callFrame: { url }, children = [] }, callerCounts) => {
    const inherits = url === "" || url.startsWith("node:");
    const counts = inherits ? callerCounts : only.test(url);
    if (counts) counted.add(id);
    for (const child of children) visit(byId.get(child), counts);
  };
  visit(nodes[0], false);
  return counted;
}
