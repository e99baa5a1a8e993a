import { readFileSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { PAGE_LIMITS } from "../../src/browser/work.js";
import { Random } from "../../src/model/random.js";
import { analysedAxons } from "../support/axons.js";
import { folderWith, ROOT, succeed, table, vjump } from "../support/command.js";
import { browser, openPage, runCommands } from "../support/page.js";
import { plainFile } from "../support/specs.js";

/** Tracks that only jitter, which are quick to analyse. */
function stillFile(seed) {
  const random = new Random("still", seed);
  return plainFile(...Array.from({ length: 4 }, () => Array.from({ length: 30 }, () => random.normal().toFixed(3))));
}

/** Chooses files, and waits until the list has this many, all read. */
async function choose({ part }, paths, count = paths.length) {
  await part.getByLabel("Choose files").setInputFiles(paths);
  const read = part.locator(".files > li").filter({ hasNotText: "Reading…" });
  await read.nth(count - 1).waitFor();
}

const columns = (rows, ...names) => rows.map((row) => names.map((name) => row[name]));

describe.skipIf(!browser)("#analyse", () => {
  it("the example is one click away, and gives the command's numbers in a folder that report opens", async () => {
    const { part, report, finish, saved, unpacked, asksToStay } = await openPage("analyse");
    expect(await asksToStay()).toBe(false);
    expect(await finish("Try an example")).toMatch(/^Done in .*, by SIMD/);
    expect(await part.locator(".files > li").first().textContent()).toMatch(/40 tracks.*frames 2 to 194.*µm.*0\.2 s/);
    expect(await part.getByRole("img", { name: "The tracks in the plane" }).count()).toBe(8);
    expect(await part.locator(".files input:visible").count()).toBe(0);
    expect(String(await saved(report.getByRole("button", { name: "SVG" }).first()))).toMatch(/^<svg/);
    expect(await asksToStay()).toBe(true);
    const [ours, theirs] = [join(await unpacked(), "results"), await analysedAxons()];
    expect(await asksToStay()).toBe(false);

    const both = (name) => Promise.all([table(ours, name), table(theirs, name)]);
    for (const [name, ...names] of [
      ["fits", "dataset", "model", "status", "k", "n"],
      ["motion", "dataset", "group", "measure", "unit"],
      ["comparison", "measure", "group", "reference", "replicates"],
    ]) {
      const [a, b] = await both(name);
      expect(Object.keys(b[0])).toEqual(expect.arrayContaining(names));
      expect(columns(a, ...names)).toEqual(columns(b, ...names));
    }
    const differing = (rows) => rows.filter(({ p_adjusted }) => p_adjusted < 0.05).map(({ measure }) => measure);
    const [found, expected] = (await both("comparison")).map(differing);
    expect(found).toEqual(expected);
    const [fits, wanted] = await both("fits");
    for (const [i, fit] of fits.entries())
      expect(Math.abs(fit.log_likelihood - wanted[i].log_likelihood)).toBeLessThan(0.02);
    // Chromium and Node round a sine differently, so the paths differ in their last bits, and the draws are others.
    const [estimates, others] = await both("estimates");
    for (const [i, { parameter, mean, sd, ess_bulk }] of estimates.entries()) {
      const error = Math.sqrt(sd ** 2 / ess_bulk + others[i].sd ** 2 / others[i].ess_bulk);
      expect(Math.abs(mean - others[i].mean), parameter).toBeLessThan(5 * error);
    }

    const motion = await table(ours, "motion");
    rmSync(join(ours, "motion.csv"));
    const { stdout } = await succeed(ours, "report", ".");
    expect(stdout).toContain(await report.locator(".headline").textContent());
    for (const [i, { estimate }] of (await table(ours, "motion")).entries())
      expect(Number(estimate)).toBeCloseTo(motion[i].estimate, 8);
  });

  it("asks for what files lack, keeps them beside a bad one, and takes names full of markup for text", async () => {
    const name = `<img src=x onerror=alert(1)> '$(touch harm)' "&.csv`;
    const group = "=<script>alert(2)</script>";
    const files = { [name]: stillFile(1), "b.csv": stillFile(2), "c.csv": "track,frame,x\n1,0,1\n1,1,<b>\n1,2,3\n" };
    const folder = folderWith(files);
    const opened = await openPage("analyse", { viewport: { width: 360, height: 700 } });
    const { page, part, report, finish, unpacked } = opened;
    await choose(
      opened,
      Object.keys(files).map((file) => join(folder, file)),
    );
    const row = (file) => part.getByRole("group", { name: file, exact: true });
    const refused = await vjump(folder, "analyse", "c.csv", "--dt", "1");
    expect(await row("c.csv").getByRole("alert").textContent()).toBe(refused.stderr.trim());

    await row(name).getByLabel("Pixel size").fill("0.1");
    for (const dt of ["", "0,2", "0"]) {
      await row(name).getByLabel("Frame interval").fill(dt);
      expect(await finish("Analyse")).toMatch(/^Fill in the marked fields/);
    }
    await row(name).getByLabel("Frame interval").fill("0.2");
    await row(name).getByLabel("Group").fill(group);
    await row("b.csv").getByLabel("Group").fill("control");
    await part.getByLabel("Compare the others with").selectOption("control");
    expect(await finish("Analyse")).toMatch(/^Done/);
    expect(await report.locator("body").textContent()).toContain(group);
    expect(await part.getByText("cannot be read: c.csv").isVisible()).toBe(true);
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

    const saved = await unpacked();
    expect(readFileSync(join(saved, "data", name), "utf8")).toBe(files[name]);
    expect(readFileSync(join(saved, "command.txt"), "utf8")).toContain(
      "vjump analyse --samples samples.csv --dt 0.2 --time-unit s --scale 0.1 --length-unit 'µm' --out results\n",
    );
    const before = await table(join(saved, "results"), "fits");
    expect(columns(before, "dataset").flat()).toEqual(["b.csv", name]);
    await runCommands(saved);
    expect(await table(join(saved, "results"), "fits")).toEqual(before);

    const outdated = part.getByText("The input has changed");
    expect(await outdated.isVisible()).toBe(false);
    await row("b.csv").getByLabel("Pixel size").fill("0.3");
    expect(await outdated.isVisible()).toBe(true);
  });

  it("reads each kind of file as the command does, and points to it for one that is too large", async () => {
    const fixture = (path) => readFileSync(join(ROOT, "test", "fixtures", path));
    const files = {
      "a.xlsx": fixture("reading-cases/workbook.xlsx"),
      "b.xml": fixture("tracks/trackmate-session.xml"),
      "c.csv.gz": gzipSync(fixture("tracks/trackmate-7.csv")),
      "d.csv.gz": gzipSync(stillFile(3)).subarray(0, 200),
      "e.csv": "",
    };
    const folder = folderWith(files);
    truncateSync(join(folder, "e.csv"), PAGE_LIMITS.bytes + 1);
    const opened = await openPage("analyse");
    const names = Object.keys(files);
    await choose(
      opened,
      names.map((file) => join(folder, file)),
    );
    const shown = await opened.part.locator(".read").allTextContents();
    const told = await Promise.all(
      names.slice(0, 4).map((file) => vjump(folder, "inspect", file, "--likelihood", "camera", "--axis", "auto")),
    );
    for (const i of [0, 1, 2]) expect(shown[i]).toContain(told[i].stdout.split("\n")[1].trim());
    // The words in brackets are the browser's own, or Node's.
    expect(shown[3].split(" (")[0]).toBe(told[3].stderr.split(" (")[0]);
    expect(shown[4]).toMatch(/^e\.csv: the page holds 200 MB.*use its command/);
  });
});
