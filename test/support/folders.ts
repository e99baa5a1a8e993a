import { cpuBackend } from "../../src/node/backends.js";
import { inFolder, writeReport } from "../../src/node/folder.js";
import { studyFiles } from "../../src/report/build.js";
import { fitStudy } from "../../src/study/run-study.js";
import { inThreadExecutor } from "../../src/study/workspace.js";

/** In place of `chooseExecutor`, for studies so small that starting a thread would be most of their cost. */
export const onThisThread = () => inThreadExecutor(cpuBackend("simd"));

export const fitInFolder = (prepared, options, choose) =>
  inFolder(options, (workspace) => fitStudy(prepared, workspace, options), choose);

export const reportStudy = (out, options) => writeReport(out, (store) => studyFiles(store, options));
