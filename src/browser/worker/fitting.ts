// What a worker that fits does.

import type { Backend } from "../../../kernels/backend.js";
import { reference } from "../../../kernels/reference/index.js";
import { SimdBackend } from "../../../kernels/simd/index.js";
import { CardWorker, type StepRequest } from "../../study/card/worker.js";
import { type Job, runJob } from "../../study/job.js";
import { MemoryStore } from "../../study/memory-store.js";

/** The WebAssembly modules in base 64, which the build puts in. */
declare const WASM: Readonly<Record<string, string>>;

export const BACKENDS = {
  simd: new SimdBackend((name) => Uint8Array.from(atob(WASM[name]), (byte) => byte.charCodeAt(0))),
  reference,
} satisfies Record<string, Backend>;

/** A worker cannot reach the store, so the files that it writes go back with its answer. */
export interface WithFiles<Answer> {
  readonly answer: Answer;
  readonly files: MemoryStore["files"];
}

async function withFiles<Answer>(act: (store: MemoryStore) => Promise<Answer>): Promise<WithFiles<Answer>> {
  const store = new MemoryStore();
  return { answer: await act(store), files: store.files };
}

const forCard = new CardWorker(BACKENDS.simd);

export const fitting = {
  fit: ({ backend, job }: { backend: keyof typeof BACKENDS; job: Job }) =>
    withFiles((store) => runJob(BACKENDS[backend], job, store)),
  step: (request: StepRequest) => withFiles((store) => forCard.step(request, store)),
};
