// Compiles kernels/simd/assembly into one WebAssembly module for each number of states.

import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

const OUT = "dist/kernels/simd";

async function compile(states) {
  let binary;
  const flags = ["--outFile", "out.wasm", "--runtime", "stub", "--enable", "simd", "--use", `STATES=${states}`];
  const { error, stderr } = await asc.main(["kernels/simd/assembly/index.ts", ...flags], {
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(stderr.toString());
  return binary;
}

/** The source is written as small functions. They must all be inlined, and their constant arguments folded. */
function optimise(binary) {
  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.SIMD128 | binaryen.Features.BulkMemory | binaryen.Features.BulkMemoryOpt);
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

mkdirSync(OUT, { recursive: true });
for (let states = 2; states <= 8; states++) {
  const path = `${OUT}/states-${states}.wasm`;
  writeFileSync(`${path}.part`, optimise(await compile(states)));
  renameSync(`${path}.part`, path);
}
