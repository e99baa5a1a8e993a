import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { folderWith, succeed, table, until } from "../support/command.js";
import { browser, openPage, PAGE, PATIENCE, runCommands } from "../support/page.js";
import { plainFile, STUDY } from "../support/specs.js";

const OPTIMISED = `${STUDY}method: optimize\n`;
const byCommand = folderWith({ "study.yaml": OPTIMISED });
beforeAll(() => succeed(byCommand, "run", "study.yaml", "--out", "results"));

/** The maxima, to the optimiser's tolerance, and the same selections. */
async function expectTheCommandsNumbers(out) {
  const [ours, theirs] = [await table(out, "fits"), await table(byCommand, "results/fits")];
  expect(ours).toHaveLength(12);
  for (const [i, fit] of ours.entries())
    expect(Math.abs(fit.log_likelihood - theirs[i].log_likelihood)).toBeLessThan(0.02);
  expect(await table(out, "selection")).toEqual(await table(byCommand, "results/selection"));
}

describe.skipIf(!browser)("#study", () => {
  it("shows an error at its line, and once that is mended gives the command's numbers, all by the keyboard", async () => {
    const { page, part, report, button, saved, unpacked } = await openPage("study");
    const box = part.getByRole("textbox", { name: "Spec" });
    async function run(spec) {
      await box.fill(spec);
      while (!(await button("Run").evaluate((one) => one === document.activeElement))) await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
    }
    await run(OPTIMISED.replace("forward: 0.7", "<i>ahead</i>: 0.7"));
    await part.getByText(/^study\.yaml:11: .*"<i>ahead<\/i>"/).waitFor();
    await part.locator("textarea:focus").waitFor();
    expect(await box.evaluate(({ value, selectionStart }) => value.slice(0, selectionStart).split("\n").length)).toBe(
      11,
    );
    await run(OPTIMISED.replace("datasets: 3", "datasets: 30000"));
    await part.getByText(/120,000 fits, and the page holds 50,000.*use its command/).waitFor();

    await run(OPTIMISED);
    await report.locator(".headline").waitFor();
    // The adapter that this browser offers is software, and so is passed over.
    expect(await part.getByRole("status").textContent()).toMatch(/^Done in .*, by SIMD/);
    expect(String(await saved(button("LaTeX")))).toContain("tabular");
    const out = join(await unpacked(), "results");
    expect(String(await saved(button("fits.csv")))).toBe(readFileSync(join(out, "fits.csv"), "utf8"));
    await expectTheCommandsNumbers(out);
  });

  it("runs the shaders on the software adapter", async () => {
    const { part, finish, unpacked } = await openPage("study");
    await part.getByRole("textbox", { name: "Spec" }).fill(OPTIMISED);
    await part.getByLabel("Compute on").selectOption("gpu");
    expect(await finish("Run")).toMatch(/^Done in .*, by WebGPU.*software adapter/);
    const out = join(await unpacked(), "results");
    const { backend, deviceUse } = JSON.parse(readFileSync(join(out, "manifest.json"), "utf8"));
    expect(backend).toBe("gpu");
    expect(deviceUse.dispatches).toBeGreaterThan(0);
    await expectTheCommandsNumbers(out);
  });

  it("fills in the table as fits end, and Stop ends the workers and keeps what they had finished", async () => {
    const { page, part, button, finish, unpacked, asksToStay } = await openPage("study");
    const workers = await browser.newBrowserCDPSession();
    const countWorkers = async () =>
      (await workers.send("Target.getTargets")).targetInfos.filter(({ type }) => type === "worker").length;
    const fitsDone = async () => {
      const text = await part.getByText(/\/48,000 fits on simd, .* left/).textContent();
      return Number(text.split("/")[0].replace(",", ""));
    };
    // This would take many minutes.
    const spec = OPTIMISED.replace("datasets: 3", "datasets: 12000").replace("increments: 150", "increments: 5000");
    await part.getByRole("textbox", { name: "Spec" }).fill(spec);
    await button("Run").click();
    await part.getByRole("table").waitFor();
    const [done, busy] = [await fitsDone(), await countWorkers()];
    expect(await asksToStay()).toBe(true);
    expect(await finish("Stop")).toMatch(/^Stopped\. What finished is kept/);
    // One worker for each part of the page stays.
    expect(busy).toBeGreaterThan(2);
    await until(async () => (await countWorkers()) === 2, "the workers to end");
    expect(await page.locator("iframe").count()).toBe(0);

    const saved = await unpacked();
    const kept = readFileSync(join(saved, "results", "store", "runs", "page.jsonl"), "utf8").match(/\n/g).length * 2;
    expect(kept).toBeGreaterThanOrEqual(done);
    await button("Run").click();
    expect(await fitsDone()).toBeGreaterThanOrEqual(kept);
  });

  it("fits a file that was dropped, and hands the command its data and its draws", async () => {
    const { page, part, finish, unpacked } = await openPage("study");
    const files = {
      "cell.csv": plainFile(Array.from({ length: 60 }, (_, t) => 20 * Math.abs((t % 20) - 10) + ((t * t) % 7))),
      "mine.yaml": `dt: 1
data: { files: ["*.csv"] }
models: { two: { extends: two-state } }
mcmc: { burnin: 100, samples: 100, extend: 0 }
save: [draws]`,
    };
    for (const file of Object.entries(files)) {
      const dataTransfer = await page.evaluateHandle(([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      }, file);
      await page.dispatchEvent("body", "drop", { dataTransfer });
    }
    const box = part.getByRole("textbox", { name: "Spec" });
    await until(async () => (await box.inputValue()) === files["mine.yaml"], "the spec that was dropped");
    expect(await finish("Run")).toMatch(/^Done/);
    const saved = await unpacked();
    const [{ draws_file }] = await table(join(saved, "results"), "draws/index");
    expect(statSync(join(saved, "results", "draws", draws_file)).size).toBeGreaterThan(1000);
    expect(await runCommands(saved)).toContain("1 of 1 fit were already stored");
  });

  it("works from a static host, and cannot send even that host anything", async () => {
    const asked = [];
    const server = createServer(({ url }, response) => {
      asked.push(url);
      response.setHeader("content-type", "text/html").end(readFileSync(PAGE));
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const page = await browser.newPage();
    onTestFinished(() => page.close().then(() => void server.close()));
    page.setDefaultTimeout(PATIENCE);
    const url = `http://127.0.0.1:${server.address().port}/vjump.html`;
    await page.goto(url);
    await page.getByRole("textbox", { name: "Spec" }).fill(OPTIMISED.replace("datasets: 3", "datasets: 1"));
    await page.getByRole("button", { name: "Run", exact: true }).click();
    await page.frameLocator("iframe").locator(".headline").waitFor();
    for (const thread of [page, page.workers()[0]])
      await expect(thread.evaluate((own) => fetch(own), url)).rejects.toThrow("Failed to fetch");
    expect(asked).toEqual(["/vjump.html"]);
  });
});
