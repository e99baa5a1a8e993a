import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, ROOT, succeed, table } from "../support/command.js";

it("a stored analysis in which a group shows no transport has no speed for it in any table", async () => {
  const out = folderWith();
  cpSync(join(ROOT, "test", "fixtures", "release-0.1", "analysis", "results"), out, { recursive: true });
  const stored = JSON.parse(readFileSync(join(out, "analysis.json"), "utf8"));
  const stopped = stored.members.filter(({ group }) => group === stored.groups[1]);
  for (const member of stopped) member.transports = false;
  writeFileSync(join(out, "analysis.json"), JSON.stringify(stored));
  const { stdout } = await succeed(out, "report", ".");
  expect(stdout).toMatch(/No directed transport can be seen in .*runs and pauses come out too long/s);

  const own = async (name) => (await table(out, name)).filter(({ dataset }) => dataset === stopped[0].name);
  const byMeasure = (rows) => Object.fromEntries(rows.map((row) => [row.measure, row]));
  expect(byMeasure(await own("motion"))).toMatchObject({
    speed: { estimate: "", low: "", high: "", note: "no transport" },
    moving: { estimate: "0", note: "" },
  });
  const runs = (await own("runs")).filter(({ state }) => state === "run");
  expect(new Set(runs.map(({ speed, note }) => `${speed},${note}`))).toEqual(new Set([",no transport"]));
  expect(byMeasure(await table(out, "comparison"))).toMatchObject({
    speed: { replicates: "0", ratio: "", p_value: "", p_adjusted: "" },
    moving: { p_adjusted: expect.stringMatching(/\d/), note: "" },
  });
  expect(readFileSync(join(out, "report.html"), "utf8")).not.toContain("NaN");
});
