import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { folderWith, launch, ROOT } from "../support/command.js";
import { STUDY } from "../support/specs.js";

const many = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const NINE = many(9, (s) => `s${s}: { velocity: ${s}, rate: 1, to: { s${(s + 1) % 9}: 1 } }`).join(", ");
const LAUGHS = many(12, (i) => `a${i}: &a${i} [${many(9, () => (i ? `*a${i - 1}` : "x")).join(", ")}]\n`).join("");
const AXES = (count, size) => many(count, (v) => `  v${v}: [${many(size, String).join(", ")}]\n`).join("");

// The limits on data files have their tests beside the reader's.
const CASES = [
  ["states", STUDY.replace("optimize", `  nine: { states: { ${NINE} }, sigma: 1 }\noptimize`), "limit of 8"],
  ["fits", STUDY.replace("datasets: 3", "datasets: 250001"), "limit is 1,000,000 in a study"],
  [
    "fits, by a sweep",
    STUDY.replace("data:", `${AXES(2, 200)}data:`).replace("datasets: 3", "datasets: 7"),
    "limit is 1,000,000",
  ],
  ["conditions", STUDY.replace("data:", `${AXES(10, 50)}data:`), "limit is 100,000 conditions"],
  ["increments", STUDY.replace("increments: 150", "increments: 5000001"), "5,000,000, the limit on increments"],
  [
    "increments, over tracks",
    STUDY.replace("increments: 150", "increments: 5001\n  tracks: 1000"),
    "limit is 5,000,000",
  ],
  ["draws", STUDY.replace("samples: 500", "samples: 2500001"), "limit is 10,000,000 in a fit"],
  ["a spec's size", `${STUDY}#${"x".repeat(1_000_000)}`, "limit on a spec is 1 MB"],
  ["a spec's depth", `${STUDY}save: ${"[".repeat(400_000)}`, "limit of 50 levels"],
  [
    "a spec's depth, by aliases",
    many(60, (i) => `a${i}: &a${i} [${i ? `*a${i - 1}` : 1}]\n`).join(""),
    "limit of 50 levels",
  ],
  ["a spec's aliases", LAUGHS, "limit is 100,000 values"],
  ["a spec's values", `save: [${"1,".repeat(490_000)}]`, "limit is 100,000 values"],
  ["a rate", STUDY.replace("rate: 0.5", "rate: 1.1e12"), "limit on a rate is 1e12"],
  ["switches to simulate", STUDY.replaceAll(/rate: [\d.]+,/g, "rate: 1e11,"), "the limit is 1,000,000,000"],
];

/** Prints, for each spec, whether it was refused as bad input, and the message. */
const PROGRAM = `import { InputError, runStudy } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist", "src", "index.js")))};
const outcomes = [];
for (let i = 0; i < ${CASES.length}; i++)
  outcomes.push(await runStudy(i + ".yaml").catch((error) => [error instanceof InputError, error.message]));
console.log(JSON.stringify(outcomes));`;

it("refuses a spec past each limit, within a 256 MB heap", async () => {
  const specs = Object.fromEntries(CASES.map(([, text], i) => [`${i}.yaml`, text]));
  const cwd = folderWith({ ...specs, "all.mjs": PROGRAM });
  const { status, stdout, stderr } = await launch(process.execPath, ["--max-old-space-size=256", "all.mjs"], { cwd })
    .done;
  expect(status, stderr).toBe(0);
  const outcomes = JSON.parse(stdout);
  for (const [i, [name, , limit]] of CASES.entries())
    expect(outcomes[i], name).toEqual([true, expect.stringContaining(limit)]);
});
