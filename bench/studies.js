import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { beside } from "./baselines.js";
import { median, timeProgram, timeStudy } from "./measure.js";
import { buildRelease } from "./release.js";

export const MCMC = join(import.meta.dirname, "mcmc.yaml");
const SMALL = join(import.meta.dirname, "small-fits.yaml");
const SWEEP = join(import.meta.dirname, "sweep.yaml");
const RUGGED = join(import.meta.dirname, "..", "validation", "rugged.yaml");
const DRAWS = 80_000;

/** CPU nanoseconds per increment per draw. */
export function perIncrement({ cpu }, fits, increments) {
  return (cpu * 1e9) / (fits * DRAWS * increments);
}

export async function* mcmc() {
  const study = await beside(() => timeStudy(MCMC));
  const sizes = (await study.table("estimates")).map(({ ess_bulk }) => Number(ess_bulk));
  yield { what: "32 MCMC fits: CPU time", value: study.cpu, unit: " s" };
  yield {
    what: "32 MCMC fits: whole process / vector baseline",
    value: perIncrement(study, 32, 1600) / study.vector,
    most: 2.5,
  };
  yield { what: "32 MCMC fits: CPU time / wall time, on two workers", value: study.cpu / study.wall, least: 1.8 };
  yield { what: "32 MCMC fits: median bulk ESS", value: median(sizes), least: 600 };

  const short = await beside(() => timeStudy(MCMC, "data.increments=200"));
  yield {
    what: "32 MCMC fits of 200 increments: CPU time a draw",
    value: perIncrement(short, 32, 1) / 1000,
    unit: " µs",
  };
  yield {
    what: "32 MCMC fits of 200 increments: whole process / vector baseline",
    value: perIncrement(short, 32, 200) / short.vector,
  };

  const [few, many] = [1600, 16_000].map(
    (n) => timeStudy(MCMC, "likelihood=marginal", "data.datasets=16", `data.increments=${n}`).cpu,
  );
  yield { what: "marginal MCMC, whole process, 16,000 increments / 1,600", value: many / few, most: 2 };
}

export async function* optimiser() {
  const release = buildRelease();
  for (const [name, spec, most] of [
    ["Figure 5", "figure-5", 0.25],
    ["The rugged study", RUGGED, 1],
  ]) {
    const now = await beside(() => timeStudy(spec));
    const before = timeProgram(release, "run", spec, "--backend", "simd");
    yield { what: `${name}: CPU time of the whole process`, value: now.cpu, unit: " s" };
    yield { what: `${name}: the same over the release's`, value: now.cpu / before.cpu, most };
    if (spec === RUGGED) continue;
    yield { what: `${name}: scalar-baseline evaluations a fit`, value: (now.cpu * 1e9) / 1600 / (1600 * now.scalar) };
  }
}

export async function* allSwitches() {
  const study = await beside(() => timeStudy(MCMC, "switches=all", "data.datasets=4"));
  yield {
    what: "4 MCMC fits under switches: all: whole process / scalar baseline",
    value: perIncrement(study, 4, 1600) / study.scalar,
    most: 1,
  };
}

export function* scaling() {
  const [few, many] = [100, 1000].map((datasets) => timeStudy(SMALL, `data.datasets=${datasets}`));
  yield { what: "1,000 datasets / 100: wall time", value: many.wall / few.wall, most: 11 };
  yield { what: "1,000 datasets / 100: memory", value: many.megabytes / few.megabytes, most: 1.5 };
  yield { what: "1,000 datasets: memory", value: many.megabytes, unit: " MB", most: 500 };
}

export function* large() {
  const { cpu, megabytes, out } = timeStudy(SWEEP);
  const files = readdirSync(out, { recursive: true })
    .map((name) => statSync(join(out, name)))
    .filter((entry) => entry.isFile());
  yield { what: "100,000 small fits over 500 conditions, run and reported: CPU time", value: cpu, unit: " s" };
  yield { what: "100,000 small fits: memory", value: megabytes, unit: " MB", most: 400 };
  yield {
    what: "100,000 small fits: page",
    value: statSync(join(out, "report.html")).size / 1e6,
    unit: " MB",
    most: 5,
  };
  yield { what: "100,000 small fits: files", value: files.length, most: 100 };
  yield { what: "100,000 small fits: disk", value: files.reduce((sum, { size }) => sum + size, 0) / 1e6, unit: " MB" };
}
