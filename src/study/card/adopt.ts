// A card is used only once it has been checked, and under `auto` only if it is the faster.

import { type Backend, DeviceError } from "../../../kernels/backend.js";
import type { Device } from "../../../kernels/gpu/device.js";
import type { Executor, Workload } from "../workspace.js";
import { checkCard } from "./check.js";
import { CardExecutor, type Crew } from "./executor.js";
import { suitsCard, tooLargeForCard } from "./suits.js";
import { paceOfCard, paceOfProcessor } from "./trial.js";

export interface CardHost extends Crew {
  /** This thread's own. */
  readonly simd: Backend;
  /** Rejects with a `DeviceError` that says why, where there is none. */
  openCard(): Promise<Device>;
}

type Warn = (warning: string) => void;

/** For `--backend gpu`. */
export async function executorOnCard(host: CardHost, work: Workload, warn: Warn): Promise<Executor> {
  const card = await host.openCard();
  const tooLarge = work.prepared.study.conditions.flatMap(({ fitting }) => tooLargeForCard(fitting));
  for (const model of new Set(tooLarge.map((one) => one.name)))
    warn(`under camera the GPU takes up to three states and a stuck one, so the model ${model} goes to simd.`);
  await checkCard(card, host.simd, work);
  return new CardExecutor(card, host);
}

/** For `auto`, in a study that is new or began on the GPU. */
export async function cardIfWorthIt(host: CardHost, work: Workload, warn: Warn): Promise<Executor | undefined> {
  try {
    const card = await (work.began ? sameCard(host, work) : fasterCard(host, work));
    if (card) return new CardExecutor(card, host);
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    const { message } = error;
    warn(
      work.began
        ? `this study began on gpu, and goes on with simd: ${message}`
        : `${message}. The study goes on with simd.`,
    );
  }
  return undefined;
}

/** A software adapter would give the same numbers as the card that a study began on, but take many times as long. */
async function sameCard(host: CardHost, work: Workload): Promise<Device> {
  const card = await host.openCard();
  if (!card.hardware) {
    throw new DeviceError(
      `the only GPU here is ${card.description}, which is much slower. To use it, give --backend gpu.`,
    );
  }
  await checkCard(card, host.simd, work);
  return card;
}

/** Opening a card, compiling its shaders and timing it take about this long, so a shorter study cannot gain. */
const LEAST_SECONDS = 3;
/** The processor's first trial is slowed by compiling, so a study that seems long has a second. */
const TRIAL_SECONDS = { processor: [0.15, 0.4], card: 3 };

async function fasterCard(host: CardHost, work: Workload): Promise<Device | undefined> {
  if (!work.prepared.study.conditions.some(({ fitting }) => suitsCard(fitting))) return undefined;
  const threads = Math.min(host.workers, work.tasks);
  let [seconds, speedToBeat] = [0, 0];
  for (const trial of TRIAL_SECONDS.processor) {
    const { secondsPerTask, speed } = await paceOfProcessor(host.simd, work, trial);
    [seconds, speedToBeat] = [(secondsPerTask * work.tasks) / threads, speed * threads];
    if (seconds <= LEAST_SECONDS) return undefined;
  }
  // To have no card is no cause for a warning.
  const card = await host.openCard().catch(() => undefined);
  if (!card?.hardware) return undefined;
  await checkCard(card, host.simd, work);
  const { speed } = await paceOfCard(card, host, work, Math.min(seconds / 6, TRIAL_SECONDS.card));
  return speed > speedToBeat ? card : undefined;
}
