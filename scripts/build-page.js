// Puts src/browser, the core, the WebAssembly and the examples into the one file that `vjump page` hands out.

import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { build } from "esbuild";
import { globSync } from "tinyglobby";
import { PAGE_LIMITS } from "../dist/src/browser/work.js";
import { VERSION } from "../dist/src/common/package-info.js";
import { grouped } from "../dist/src/common/words.js";
import { naturalOrder } from "../dist/src/data/order.js";
import { html } from "../dist/src/report/html.js";
import { SCRIPT, STYLE } from "../dist/src/report/page/assets.js";

const OUT = "dist/page.html";
const packages = new Set();

const read = (path) => readFileSync(path, "utf8");
const stem = (path) => basename(path, extname(path));
const filesOf = (pattern, keyOf, contentsOf = read) =>
  Object.fromEntries(
    globSync(pattern)
      .sort(naturalOrder)
      .map((path) => [keyOf(path), contentsOf(path)]),
  );

async function bundle(entry, define) {
  const options = {
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    legalComments: "none",
    logLevel: "error",
  };
  const { outputFiles, metafile } = await build({ ...options, entryPoints: [entry], define });
  for (const [path, { bytesInOutput }] of Object.entries(Object.values(metafile.outputs)[0].inputs))
    if (bytesInOutput > 0) packages.add(/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  return outputFiles[0].text;
}

/** A copy of a library must carry its licence. */
function licenceOf(folder) {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
  const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
  return `${name} ${version}\n\n${file ? read(`${folder}/${file}`).trim() : license}\n`;
}

const wasm = filesOf("dist/kernels/simd/*.wasm", stem, (path) => readFileSync(path, "base64"));
const [main, worker, style] = await Promise.all([
  bundle("src/browser/main.ts"),
  bundle("src/browser/worker/main.ts", { WASM: JSON.stringify(wasm) }),
  bundle("src/browser/page.css"),
]);
const specs = Object.entries({ ...filesOf("examples/small.yaml", stem), ...filesOf("experiments/*.yaml", stem) });
const bundled = {
  worker,
  example: filesOf("examples/axons/*.csv", (path) => path.replace("examples/", "")),
  // One that is for `vjump loglik` is no study.
  specs: Object.fromEntries(specs.filter(([, text]) => !text.includes("vjump loglik"))),
};
// Within a script, either of these could end it early or keep it from ending.
const data = JSON.stringify(bundled).replace(/<(?=!--|\/script)/gi, "\\u003c");
if (/<(!--|\/script)/i.test(main)) throw new Error("the page's script holds markup that would break it");

const parts = {
  style: `<style>${STYLE.source}${style}</style>`,
  scripts: `<script type="application/json" id="bundled">${data}</script>\n<script>${SCRIPT.source}${main}</script>`,
  licences: html`${[".", ...[...packages].filter(Boolean).sort()].map(licenceOf).join("\n\n")}`.source,
  version: VERSION,
  megabytes: PAGE_LIMITS.bytes / 1e6,
  fits: grouped(PAGE_LIMITS.fits),
};
writeFileSync(
  `${OUT}.part`,
  read("src/browser/page.html").replace(/<!--\{(\w+)\}-->/g, (_, name) => parts[name]),
);
renameSync(`${OUT}.part`, OUT);
