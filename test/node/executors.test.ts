import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { threadExecutor } from "../../src/node/executors.js";
import { folderWith, ROOT, table, tablesOf } from "../support/command.js";
import { fitInFolder } from "../support/folders.js";
import { complete, first, prepared } from "../support/studies.js";

describe("failures", () => {
  it("of every worker at once leave no job waiting", async () => {
    const out = folderWith({ "dying.mjs": "export default () => process.exit(9);" });
    const choose = () => threadExecutor("simd", 2, join(out, "dying.mjs"));
    const { failed, total } = await fitInFolder(await prepared(), { out }, choose);
    expect([failed, total]).toEqual([12, 12]);
  });

  it("of a worker exclude one dataset, which the next run fits", async () => {
    const worker = `import work from ${JSON.stringify(join(ROOT, "dist", "src", "node", "worker.js"))};
      export default (task) => (task.job.index === 1 ? process.exit(9) : work(task));`;
    const out = folderWith({ "dying.mjs": worker });
    const { failed } = await complete(await prepared(), { out }, () =>
      threadExecutor("simd", 2, join(out, "dying.mjs")),
    );
    expect(failed).toBe(4);
    expect((await table(out, "fits"))[2]).toMatchObject({
      dataset: "2",
      status: "failed",
      log_likelihood: "",
      warnings: expect.stringContaining("its worker stopped"),
    });
    expect((await table(out, "selection"))[0]).toMatchObject({ datasets: "2", excluded: "1" });
    expect(await complete(await prepared(), { out, workers: 1 })).toMatchObject({ reused: 8, failed: 0 });
    expect(tablesOf(out)).toEqual(tablesOf(first));
  });
});
