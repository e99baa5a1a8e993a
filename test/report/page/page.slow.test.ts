import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, it } from "vitest";
import { launchChromium } from "../../../scripts/chromium.js";
import { runStudy, simulate } from "../../../src/index.js";
import { withStore } from "../../../src/node/store/disk-store.js";
import { parseSpec } from "../../../src/spec/load.js";
import { adoptStudy } from "../../../src/study/manifest.js";
import { prepare } from "../../../src/study/prepare.js";
import { tasksOf } from "../../../src/study/study.js";
import { folderWith, ROOT, succeed, table } from "../../support/command.js";
import { fitInFolder, reportStudy } from "../../support/folders.js";
import { reported } from "../../support/reports.js";
import { plainFile, STUDY, TWO_STATE_TRUTH } from "../../support/specs.js";

const browser = await launchChromium();
afterAll(() => browser?.close());

const SHORT_CHAINS = "mcmc={ burnin: 500, samples: 500, extend: 0 }";

/** Opens a report with no network. `faults` gathers console messages, errors and requests for anything else. */
async function open(folder) {
  const page = await (await browser.newContext({ offline: true })).newPage();
  // The test's own limit is enough, and a busy machine may need more than the 30 s that Playwright allows.
  page.setDefaultTimeout(0);
  const [url, faults] = [pathToFileURL(join(folder, "report.html")).href, []];
  page.on("console", (message) => faults.push(message.text())).on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);
  const drawn = (figures) =>
    figures
      .filter((figure) => figure.querySelector("svg svg").getBBox().width > 100)
      .map(({ dataset }) => dataset.plot);
  return { page, faults, plots: new Set(await page.$$eval("figure.plot", drawn)) };
}

/** The labels that stick out of their plot, or lie on another. */
function misplacedLabels(page) {
  return page.$$eval(".picture > svg", (sheets) =>
    sheets.flatMap((sheet) => {
      const frame = sheet.getBoundingClientRect();
      const texts = [...sheet.querySelectorAll("text")].map((text) => [text, text.getBoundingClientRect()]);
      const cut = texts.filter(([, box]) => box.left < frame.left - 1 || box.right > frame.right + 1);
      const upright = texts.filter(([text]) => !text.getAttribute("transform")?.includes("rotate"));
      const covers = (a, b) =>
        Math.min(a.right, b.right) > Math.max(a.left, b.left) &&
        Math.min(a.bottom, b.bottom) > Math.max(a.top, b.top) + 3;
      const covered = upright.filter(([, a], i) => upright.slice(0, i).some(([, b]) => covers(a, b)));
      return [...cut, ...covered].map(([text]) => text.textContent);
    }),
  );
}

async function save(page, button) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.locator(`button:text-is("${button}")`).first().click(),
  ]);
  return readFileSync(await download.path(), "utf8");
}

describe.skipIf(!browser)("in a browser", () => {
  it("one file's report leads with its conclusion, draws every plot, and saves them", async () => {
    const out = folderWith();
    await succeed(ROOT, "fit", "examples/tracks.csv", "--dt", "0.3", "--out", out, "--set", SHORT_CHAINS);
    const { page, faults, plots } = await open(out);
    expect(await page.textContent("section .headline")).toBe("The preferred model is three-state, by AIC and BIC.");
    expect(await page.textContent("#conclusion")).toMatch(
      /ΔAIC = \d+\.\d, with a weight of.*forward moves at 1\.9\d µm\/s/s,
    );
    expect([...plots].sort()).toEqual([
      "density",
      "network",
      "pairs",
      "plane",
      "posterior",
      "residuals",
      "traces",
      "tracks",
    ]);

    const isValid = (text) =>
      new DOMParser().parseFromString(text, "image/svg+xml").documentElement instanceof SVGSVGElement;
    expect(await page.evaluate(isValid, await save(page, "SVG"))).toBe(true);
    expect(await save(page, "Markdown")).toMatch(/^\| model \| parameters \|.*\n\| three-state \| 9 \|/s);
    expect(await save(page, "LaTeX")).toContain("$\\Delta$AIC & weight");
    expect(faults).toEqual([]);
  });

  describe("tracks on a tilted line, in metres", async () => {
    const tracks = simulate(TWO_STATE_TRUTH, { dt: 0.3, increments: 25, tracks: 5 });
    const rows = tracks.flatMap(({ positions }, t) =>
      Array.from(
        positions,
        (s, i) => `${t},${i},${(0.6 * (s + 3000 * t) + 1e5) * 1e-9},${(0.8 * (s + 3000 * t) + 1e5) * 1e-9}\n`,
      ),
    );
    const folder = folderWith({ "axon.csv": `track,frame,x (m),y (m)\n${rows.join("")}` });
    const data = { files: [join(folder, "axon.csv")], axis: "path", origin: [1.3e-4, 1.4e-4] };
    const mcmc = { burnin: 100, samples: 100, extend: 0 };
    await runStudy({ dt: 0.3, data, models: { two: { extends: "two-state" } }, mcmc }, { out: folder, workers: 1 });
    const { page } = await open(folder);

    it("have every label within its plot, clear of the others, and with a unit", async () => {
      expect(await misplacedLabels(page)).toEqual([]);
      const labels = await page.locator('[aria-label$="-axis label"]').allTextContents();
      const pure = ["normal quantile", "residual", "autocorrelation"];
      expect(labels).toEqual(expect.arrayContaining(["x (m)", "sigma (m)", "increment between frames (m)"]));
      expect(labels.filter((text) => !pure.includes(text) && !/\(.+\)$/.test(text))).toEqual([]);
    });

    it("are drawn in the plane at their true angle, with forward away from the origin", async () => {
      const plane = page.locator('[data-plot="plane"]');
      const ends = (line) =>
        [0, line.getTotalLength()].map((at) => line.getPointAtLength(at)).map(({ x, y }) => [x, y]);
      const [[x1, y1], [x2, y2]] = await plane.locator('[aria-label="line"] path').first().evaluate(ends);
      expect((y2 - y1) / (x2 - x1)).toBeCloseTo(0.8 / 0.6, 1);
      // The origin is below and to the right of the tracks, as in the image.
      const [[fromX, fromY], [toX, toY]] = await plane.locator('[aria-label="arrow"] path').last().evaluate(ends);
      expect([toX < fromX, toY < fromY]).toEqual([true, true]);
      expect(await plane.textContent()).toContain("is away from the origin, along the path");
    });

    it("fit a narrow window", async () => {
      await page.setViewportSize({ width: 360, height: 700 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    });
  });

  it("a sweep of 10,000 fits has its plots in under 5 MB", async () => {
    // One real run stands in for all: the page's size does not depend on the values.
    const [seed, out] = [folderWith(), folderWith()];
    await fitInFolder(await prepare(parseSpec(STUDY, { set: ["data.datasets=1", "sweep.p=[0]"] })), { out: seed });
    const record = await withStore(seed, async (store) => store.record([...store.entries.keys()][0]));
    const steps = (count, step) => `[${Array.from({ length: count }, (_, i) => (i + 1) * step).join(", ")}]`;
    const set = [
      `sweep={ p: ${steps(25, 1 / 64)}, noise: ${steps(40, 2)} }`,
      "data.truth.sigma=$noise",
      "data.datasets=5",
    ];
    const { study } = await prepare(parseSpec(STUDY, { set }));
    await withStore(out, async (store) => {
      await adoptStudy(store, study);
      for (const { key, featured } of tasksOf(study)) {
        store.add({
          ...record,
          key,
          fits: record.fits.map((fit) => ({ ...fit, thinned: featured ? fit.thinned : undefined })),
        });
      }
    });

    expect((await reportStudy(out)).fits.stored).toBe(10_000);
    expect(statSync(join(out, "report.html")).size).toBeLessThan(5e6);
    const { page, faults, plots } = await open(out);
    expect([...plots]).toEqual(expect.arrayContaining(["accuracy", "bias-map", "recovery", "sigma-drop"]));
    expect(await page.locator('[data-plot="accuracy"] .cells rect').count()).toBe(2 * 1000);
    expect(await page.textContent("#selection")).toContain("How often the criteria agree");
    expect(faults).toEqual([]);
  });

  it("a sweep of four variables with long names has every condition, and every label whole", async () => {
    const [long, noise] = ["a variable with a very long name indeed", "localisation error of the camera"];
    const states = (rate) => ({ forward: { velocity: 2000, rate }, backward: { velocity: -1500, rate } });
    const { out } = await reported({
      dt: 0.3,
      sweep: { [long]: { from: 0.1, to: 1, steps: 3, scale: "log" }, [noise]: [20, 60], frames: [10, 20] },
      data: {
        increments: "$frames",
        truths: Object.fromEntries(
          [1, 2].map((n) => [
            `reverses ${n} times as often as that`,
            { states: states(`${n} * $${long}`), sigma: `$${noise}` },
          ]),
        ),
      },
      models: { "a model whose rates are both free": { states: states("fit"), sigma: "fit" }, fixed: TWO_STATE_TRUTH },
      method: "optimize",
      optimize: { starts: 1 },
    });
    const { page } = await open(out);
    expect(await page.locator('[data-plot="accuracy"] .cells rect').count()).toBe(2 * 24);
    expect(await misplacedLabels(page)).toEqual([]);
    const labels = await page.locator("#selection svg text, #recovery svg text").allTextContents();
    expect(labels.filter((text) => text.includes("…"))).toEqual([]);
  });

  it("names stay text in the page, the tables and the names of files", async () => {
    const evil = `=1+"</svg></script><img src=x onerror=console.log(1)>\\input{a}`;
    const [{ positions }] = simulate(TWO_STATE_TRUTH, { dt: 0.3, increments: 80 });
    const out = folderWith({ "=<b>.csv": plainFile(positions) });
    const model = {
      states: { [evil]: { velocity: "positive", rate: 1 }, red: { velocity: -1500, rate: "fit" } },
      sigma: 50,
    };
    const spec = {
      name: evil,
      dt: 0.3,
      sweep: { [evil]: [evil, "@b"] },
      data: { files: [join(out, "=<b>.csv")] },
      models: { [`../${evil}`]: model, [evil]: TWO_STATE_TRUTH },
      mcmc: { burnin: 100, samples: 100, extend: 0 },
      save: ["draws", "states"],
    };
    await runStudy(spec, { out });
    const { page, faults } = await open(out);
    expect([
      await page.textContent("h1"),
      await page.locator("img").count(),
      await page.locator("script").count(),
      faults,
    ]).toEqual([evil, 0, 1, []]);
    for (const name of ["fits", "estimates", "selection", "states", "draws/index"]) {
      const cells = (await table(out, name)).flatMap((row) => Object.entries(row).flat());
      expect(cells).toContain(`'${evil}`);
      expect(cells.filter((cell) => /^[=+@]/.test(cell))).toEqual([]);
    }
    expect(readdirSync(join(out, "draws")).filter((name) => /^[\w.+-]+$/.test(name))).toHaveLength(2);
  });
});
