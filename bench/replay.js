// A software adapter takes seconds for one fit, and takes the host's cores and caches while it works. A set's totals
// depend on nothing but the set and its data, so they are remembered, and copies of a few fits are answered at once.
// The host does exactly the work that it would do beside a card.

import { NO_USE } from "../dist/kernels/gpu/device.js";
import { pipelineOf, setsIn } from "../dist/kernels/gpu/pipeline.js";
import { PLACE } from "../dist/kernels/gpu/shaders/layout.js";

/** Of the whole process, with the threads that collect garbage and compile. */
export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** This many floats of a dataset tell it from the others. */
const SAMPLE = 256;

/** A device that asks `card` only about what it has not seen. `seconds` is the CPU time that it took to recall. */
export function remembering(card) {
  const known = new Map();
  const device = { ...card, use: { ...NO_USE }, seconds: 0, allocate, run };

  function allocate(floats) {
    const [page, copy] = [card.allocate(floats), new Float32Array(floats)];
    function write(address, values) {
      copy.set(values, address);
      page.write(address, values);
    }
    return { ...page, write, bits: new Int32Array(copy.buffer), digests: new Map() };
  }

  async function run(batches) {
    const sets = timed(() => batches.flatMap(setsOf));
    const isKnown = timed(() => sets.every(({ key }) => known.has(key)));
    const fresh = isKnown ? undefined : await card.run(batches);
    const totals = timed(() => recall(sets, fresh));
    for (const batch of batches) await pipelineOf(batch.shape).dispatch(batch, setsIn(batch), undefined, count);
    device.use.sets += sets.length;
    device.use.batches++;
    return totals;
  }

  /** The work must not wait for anything, or what the host did meanwhile would be taken off its time. */
  function timed(work) {
    const started = cpuSeconds();
    const result = work();
    device.seconds += cpuSeconds() - started;
    return result;
  }

  function recall(sets, totals = new Float32Array(sets.reduce((sum, { size }) => sum + size, 0))) {
    let at = 0;
    for (const { key, size } of sets) {
      if (known.has(key)) totals.set(known.get(key), at);
      else known.set(key, totals.slice(at, at + size));
      at += size;
    }
    return totals;
  }

  function count(_, threads) {
    device.use.dispatches++;
    device.use.threads += threads;
  }
  return device;
}

/** Each set's digest, without the columns that say where it lies, and the size of its totals. */
function setsOf({ shape, values, page }) {
  const { setSize, totalSize, ofThreads } = pipelineOf(shape);
  const bits = new Int32Array(values.slice().buffer);
  return Array.from({ length: values.length / setSize }, (_, set) => {
    const [at, address] = [set * setSize, values[set * setSize + PLACE.bounds]];
    if (!page.digests.has(address)) page.digests.set(address, digest(page.bits, address, SAMPLE));
    for (const { column } of ofThreads) bits[at + column] = 0;
    bits[at + PLACE.dataset] = 0;
    bits[at + PLACE.bounds] = page.digests.get(address);
    return { key: digest(bits, at, setSize), size: totalSize };
  });
}

/** 52 bits, from two multiplicative hashes. */
function digest(bits, from, length) {
  let [low, high] = [1, 2];
  for (let i = from; i < from + length; i++) {
    low = Math.imul(low ^ (low >>> 15) ^ bits[i], 0x9e3779b1);
    high = Math.imul(high ^ (high >>> 13) ^ bits[i], 0x85ebca6b);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
