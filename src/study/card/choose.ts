// The choice of a back end, which is the same under Node and in a page.

import { type Backend, type BackendName, DeviceError } from "../../../kernels/backend.js";
import type { Device } from "../../../kernels/gpu/device.js";
import { directBackend } from "../../../kernels/gpu/index.js";
import type { Executor, Workload, Workspace } from "../workspace.js";
import { checkCard } from "./check.js";
import { CardExecutor, type Crew } from "./executor.js";
import { suitsCard, tooLargeForCard } from "./suits.js";
import { paceOfCard, paceOfProcessor } from "./trial.js";

export type BackendChoice = BackendName | "auto";

/** What the choice needs of Node or of a page. */
export interface Host extends Crew {
  /** This thread's own. */
  readonly simd: Backend;
  /** One job at a time on each worker. */
  processor(backend: "simd" | "reference"): Executor;
  /** False only where there is surely no graphics card. It must cost nothing. */
  mayHaveCard(): boolean;
  /** Rejects with a `DeviceError` that says why, where there is none. */
  openCard(): Promise<Device>;
}

type Warn = (warning: string) => void;

/**
 * A workspace's executors. The first that is chosen serves every round of a search, since starting its threads takes
 * longer than many rounds do.
 *
 * @param choose a seam for tests, which supply executors that fail
 */
export function executorsOf(
  host: Host,
  choice: BackendChoice,
  warn: Warn = () => {},
  choose = chooseExecutor,
): Pick<Workspace, "executorFor" | "fallback"> & Pick<Executor, "close"> {
  let held: Executor | undefined;
  async function fallback(): Promise<Executor> {
    await held?.close();
    held = host.processor("simd");
    return held;
  }
  return {
    executorFor: async (work) => (held ??= await choose(host, choice, work, warn)),
    fallback: choice === "auto" ? fallback : undefined,
    close: async () => held?.close(),
  };
}

/** A back end that is named is used or refused, never swapped for another. A study goes on where it began. */
export async function chooseExecutor(host: Host, choice: BackendChoice, work: Workload, warn: Warn): Promise<Executor> {
  const name = choice === "auto" ? work.began : choice;
  if (name === "simd" || name === "reference") return host.processor(name);
  if (choice === "gpu") {
    const card = await host.openCard();
    const tooLarge = work.prepared.study.conditions.flatMap(({ fitting }) => tooLargeForCard(fitting));
    for (const model of new Set(tooLarge.map((one) => one.name)))
      warn(`under camera the GPU takes up to three states and a stuck one, so the model ${model} goes to simd.`);
    await checkCard(directBackend(card, host.simd), work);
    return new CardExecutor(card, host);
  }
  try {
    const card = await (name ? sameCard(host, work) : fasterCard(host, work));
    if (card) return new CardExecutor(card, host);
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    const { message } = error;
    warn(
      name ? `this study began on gpu, and goes on with simd: ${message}` : `${message}. The study goes on with simd.`,
    );
  }
  return host.processor("simd");
}

/** A software adapter would give the same numbers as the card that a study began on, but take many times as long. */
async function sameCard(host: Host, work: Workload): Promise<Device> {
  const card = await host.openCard();
  if (!card.hardware) {
    throw new DeviceError(
      `the only GPU here is ${card.description}, which is much slower. To use it, give --backend gpu.`,
    );
  }
  await checkCard(directBackend(card, host.simd), work);
  return card;
}

/** Opening a card, compiling its shaders and timing it take about this long, so a shorter study cannot gain. */
const LEAST_SECONDS = 3;
/** The trial of the processor, and the longest of a card. */
const TRIAL_SECONDS = { processor: 0.2, card: 3 };

async function fasterCard(host: Host, work: Workload): Promise<Device | undefined> {
  if (!host.mayHaveCard() || !work.prepared.study.conditions.some(({ fitting }) => suitsCard(fitting)))
    return undefined;
  const simd = await paceOfProcessor(host.simd, work, TRIAL_SECONDS.processor);
  const threads = Math.min(host.workers, work.tasks);
  const seconds = (simd.secondsPerTask * work.tasks) / threads;
  // To have no card is no cause for a warning.
  const card = seconds > LEAST_SECONDS ? await host.openCard().catch(() => undefined) : undefined;
  if (!card?.hardware) return undefined;
  await checkCard(directBackend(card, host.simd), work);
  const { speed } = await paceOfCard(card, host, work, Math.min(seconds / 6, TRIAL_SECONDS.card));
  return speed > simd.speed * threads ? card : undefined;
}
