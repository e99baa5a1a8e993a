import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { afterAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { folderWith, launch, MAIN, ROOT } from "./command.js";

export const browser = await launchChromium("--enable-unsafe-webgpu");
afterAll(() => browser?.close());

/** Milliseconds to wait for anything in the page. No machine should be slow enough to reach it. */
export const PATIENCE = 300_000;

/** What `vjump page` copies. */
export const PAGE = join(ROOT, "dist", "page.html");

/**
 * Opens one part of the page from the disk, with no network. The test fails if the page asks for anything, logs an error,
 * or raises an alert. A request that its policy refuses is logged as an error.
 */
export async function openPage(name, { file = PAGE, ...options } = {}) {
  const context = await browser.newContext({ offline: true, ...options });
  context.setDefaultTimeout(PATIENCE);
  const [page, url, faults] = [await context.newPage(), pathToFileURL(file).href, []];
  context.on(
    "request",
    (request) => request.url() === url || /^blob:/.test(request.url()) || faults.push(request.url()),
  );
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => {
    if (dialog.type() !== "beforeunload") faults.push(dialog.message());
    return dialog.dismiss();
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${url}#${name}`);
  const part = page.locator(`#${name}`);
  const button = (label) => part.getByRole("button", { name: label, exact: true });

  /** Presses a button, and returns what the page says once the work has ended. */
  async function finish(label) {
    await part.locator(".step, .fault").evaluateAll((all) => all.map((one) => one.replaceChildren()));
    await button(label).click();
    return part
      .locator(".step", { hasText: /^(Done|Stopped)/ })
      .or(part.locator(".fault:not(:empty)"))
      .textContent();
  }

  async function saved(control) {
    const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
    return readFileSync(await download.path());
  }

  /** Downloads everything, and returns the folder that holds it unpacked. */
  async function unpacked() {
    const files = unzipSync(await saved(button("Download everything")));
    return join(folderWith(files), Object.keys(files)[0].split("/")[0]);
  }

  /** Whether the browser would ask before it closed the tab. */
  const asksToStay = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  return { page, part, report: part.frameLocator("iframe"), button, finish, saved, unpacked, asksToStay };
}

/** Gives a download's `command.txt` to a shell, and returns what it says of its progress. */
export async function runCommands(cwd) {
  const script = `set -e; vjump() { "${process.execPath}" "${MAIN}" "$@"; }; . ./command.txt`;
  const { status, stderr } = await launch("sh", ["-c", script], { cwd }).done;
  expect(status, stderr).toBe(0);
  return stderr;
}
