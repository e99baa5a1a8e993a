// The search of `starts: auto` stops early where it can. These hold its maxima to those of the release, which did not.

import { join } from "node:path";
import { timeCommand, timeProgram } from "../bench/measure.js";
import { buildRelease } from "../bench/release.js";

const RUGGED = join(import.meta.dirname, "rugged.yaml");
const SHORT = 0.02;

export async function* maxima() {
  const release = buildRelease();
  for (const [name, spec, most] of [
    ["Figure 5", "figure-5", 0.2],
    ["the rugged study", RUGGED, 1],
  ]) {
    const args = ["run", spec, "--backend", "simd"];
    const studies = [timeProgram(release, ...args), timeCommand(...args)];
    const [before, now] = await Promise.all(studies.map(async ({ table }) => (await table("fits")).map(maximumOf)));
    const shortOf = (ours, theirs) => ours.filter((value, i) => value < theirs[i] - SHORT).length;
    // Where the release refused a dataset, it has no maximum to be compared.
    const compared = now.map((value, i) => (before[i] > -Infinity ? value : -Infinity));
    const [lower, higher] = [shortOf(compared, before), shortOf(before, compared)];
    yield { what: `${name}: maxima more than ${SHORT} above the release's, of ${now.length}`, value: higher };
    yield { what: `${name}: those as far below`, value: (100 * lower) / now.length, unit: "%", most };
  }
}

function maximumOf({ status, log_likelihood }) {
  return status === "failed" ? -Infinity : Number(log_likelihood);
}
