// Compiles kernels/simd/assembly into WebAssembly: one module for each family of likelihoods and number of states.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { globSync } from "tinyglobby";

const OUT = "dist/kernels/simd";
const MODULES = { states: "kernels/simd/assembly/index.ts", positions: "kernels/simd/assembly/positions/index.ts" };
const MOST_STATES = 8;

async function compile(entry, states) {
  const { default: asc } = await import("assemblyscript/asc");
  const { unrolling } = await import("./unroll.js");
  let binary;
  const flags = ["--outFile", "out.wasm", "--runtime", "stub", "--enable", "simd", "--use", `STATES=${states}`];
  const { error, stderr } = await asc.main([entry, ...flags], {
    transforms: [unrolling(states, "assembly/positions/")],
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(stderr.toString());
  return binary;
}

/** The source is written as small functions. They must all be inlined, and their constant arguments folded. */
async function optimise(binary) {
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const { Features } = binaryen;
  const module = binaryen.readBinary(binary);
  module.setFeatures(Features.SIMD128 | Features.BulkMemory | Features.BulkMemoryOpt | Features.NontrappingFPToInt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(5000);
  // Lets `pointer + constant` become a load's own offset. Nothing is ever read from the first kilobyte.
  binaryen.setLowMemoryUnused(true);
  module.optimize();
  module.optimize();
  if (!module.validate()) throw new Error("the optimised module is not valid");
  return module.emitBinary();
}

/** Compiling takes most of a build's time, so it is done only when something that goes into it has changed. */
function digestOfSources() {
  const hash = createHash("sha256");
  const sources = ["kernels/simd/assembly/**", "kernels/**/{layout,records}.ts", "scripts/{build-wasm,unroll}.js"];
  for (const path of globSync(sources).sort()) hash.update(readFileSync(path));
  return hash.update(readFileSync("node_modules/assemblyscript/package.json")).digest("hex");
}

const [stamp, digest] = [`${OUT}/sources.sha256`, digestOfSources()];
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== digest) {
  mkdirSync(OUT, { recursive: true });
  for (const [name, entry] of Object.entries(MODULES)) {
    for (let states = 1; states <= MOST_STATES; states++) {
      const path = `${OUT}/${name}-${states}.wasm`;
      writeFileSync(`${path}.part`, await optimise(await compile(entry, states)));
      renameSync(`${path}.part`, path);
    }
  }
  writeFileSync(stamp, digest);
}
