import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith, launch, MAIN, succeed } from "../../support/command.js";
import { STUDY } from "../../support/specs.js";

const cwd = folderWith({ "study.yaml": STUDY });

describe("submit", () => {
  it("prints scripts that pass on the resources, and in which a path is only text", async () => {
    const out = "it's $(touch hacked) `touch hacked`\n#SBATCH --x";
    const resources = ["--partition", "long", "--account", "lab-1", "--time", "2:00:00", "--mem", "2G"];
    const { stdout } = await succeed(
      cwd,
      "submit",
      "study.yaml",
      "--shards",
      "3",
      "--out",
      out,
      "--dry-run",
      ...resources,
    );
    const [array, report] = stdout.split(/^(?=#!)/m);
    expect(array).toMatch(
      /--array=1-3\n.*--requeue\n.*--partition=long\n#SBATCH --account=lab-1\n#SBATCH --time=2:00:00\n#SBATCH --mem=2G\n/s,
    );
    expect(array).toMatch(/^sbatch --parsable --array=1-3 .*--partition=long .*fit-1\.sh'$/ms);
    expect(report).toMatch(/^sbatch .*--dependency=afterany:JOB1 /ms);
    const { stderr } = await launch("bash", ["-c", report], { cwd }).done;
    expect(stderr).toContain(`${out}: there is no readable manifest.json`);
    expect([existsSync(join(cwd, "hacked")), existsSync(join(cwd, out))]).toEqual([false, false]);
  });

  it("asks for processors to feed a card, and says that it cannot choose one", async () => {
    const { stdout, stderr } = await succeed(cwd, ..."submit study.yaml --shards 2 --backend gpu --dry-run".split(" "));
    expect(stdout).toContain("#SBATCH --cpus-per-task=4\n#SBATCH --gres=gpu:1\n");
    expect(stderr).toContain("cannot choose among a node's cards");
  });

  it("divides the shards among arrays that the cluster allows, with the report after them all", async () => {
    const bin = join(cwd, "bin");
    mkdirSync(bin);
    writeFileSync(
      join(bin, "scontrol"),
      "#!/bin/sh\necho 'MaxArraySize = 9\nSchedulerParameters = a,max_array_tasks=3'\n",
      { mode: 0o755 },
    );
    writeFileSync(join(bin, "sbatch"), '#!/bin/sh\necho "$*" >> calls\necho "$(wc -l < calls | tr -d " ");cluster"\n', {
      mode: 0o755,
    });
    const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
    const { stdout } = await launch(
      process.execPath,
      [MAIN, "submit", "study.yaml", "--shards", "5", "--out", "queued"],
      { cwd, env },
    ).done;
    expect(stdout).toBe("Submitted 5 of 5 shards as job 1, 2, and the report as job 3.\n");
    const calls = readFileSync(join(cwd, "calls"), "utf8").trim().split("\n");
    expect(readFileSync(calls[1].split(" ").at(-1), "utf8")).toMatch(/--array=1-2\n.*shards=\(4 5\)/s);
    expect(calls[2]).toContain("--dependency=afterany:1:2 ");
  });
});
