// What a page would do with the core. browser.test.ts bundles this, and runs it where there is nothing of Node.

import { SimdBackend } from "../../kernels/simd/index.js";
import { buildReport, studyFiles } from "../../src/report/build.js";
import { parseSpec } from "../../src/spec/load.js";
import { MemoryStore } from "../../src/study/memory-store.js";
import { prepare } from "../../src/study/prepare.js";
import { fitStudy } from "../../src/study/run-study.js";
import { inThreadExecutor } from "../../src/study/workspace.js";

export async function filesOfStudy(spec, readWasm) {
  const store = new MemoryStore();
  const executorFor = () => inThreadExecutor(new SimdBackend(readWasm));
  await fitStudy(await prepare(parseSpec(spec)), { store, executorFor });
  await buildReport(store, studyFiles);
  return Object.fromEntries(store.files);
}
