import { Session } from "node:inspector/promises";

/**
 * The seconds that this thread spends in JavaScript, WebAssembly and garbage collection during `work`, by a CPU
 * profile. The process's own CPU time will not do, since a software adapter works in the same process.
 *
 * @param only counts no more than the files whose addresses match
 */
export async function hostSeconds(work, only = /^/) {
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

/** Polling lasts as long as the device takes, and the profiler is no part of a fit. */
const LEFT_OUT = /\/(polling|host-time)\.js$/;

/** Native code and Node's own count as their caller does. */
function countedNodes(nodes, only) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const counted = new Set();
  const visit = ({ id, callFrame: { url, functionName }, children = [] }, callerCounts) => {
    const inherits = url === "" || url.startsWith("node:");
    const counts = inherits
      ? callerCounts || (functionName === "(garbage collector)" && only.test(url))
      : only.test(url) && !LEFT_OUT.test(url);
    if (counts) counted.add(id);
    for (const child of children) visit(byId.get(child), counts);
  };
  visit(nodes[0], false);
  return counted;
}
