// A thread of a GPU.js kernel returns at most four numbers. A matrix exponential or the state of a filter is dozens,
// and working each out once for every four of its numbers would cost that many times more. So this extends GPU.js's
// WebGPU kernel by two functions, `keep` and `kept`, which write and read a row of any width. It rests on the internals
// of the one version of GPU.js that package.json pins.

import { FUNCTIONS } from "../shaders/functions.js";
import { MAX_INDEX } from "../shaders/layout.js";
import type { Kernel } from "../shaders/source.js";

/** What is used here of WebGPU's buffer. */
export interface DeviceBuffer {
  mapAsync(mode: number): Promise<void>;
  getMappedRange(): ArrayBuffer;
  destroy(): void;
}

/** Floats on the device. If they are a kernel's output, its next dispatch writes over them. */
export interface Rows {
  readonly buffer: DeviceBuffer;
  output: number[];
  componentCount: number;
  delete(): void;
}

export type Argument = Rows | Float32Array | number;

/** What is used here of GPU.js's `WebGPUKernel`, which its own types do not describe. */
export interface WebGpuKernel {
  translatedFunctions: string;
  componentCount: number;
  translateSource(): void;
}

interface Runnable {
  (...args: Argument[]): Promise<Rows>;
  setOutput(size: number[]): void;
  readonly kernel: { readonly constructor: { readonly mode?: string } };
}

/** GPU.js's `GPU`. */
export interface Compiler {
  Kernel: new (source: string, settings: object) => WebGpuKernel;
  createKernel(source: string, settings: object): Runnable;
}

/** GPU.js compiles these stand-ins, and their bodies are then replaced. */
const ROW_FUNCTIONS = ["function keep(k, value) { return k + value; }", "function kept(k) { return k; }"];

/** Makes `compiler` give kernels whose rows are as wide as their setting `width`. */
export function withRows(compiler: Compiler): Compiler {
  compiler.Kernel = class extends compiler.Kernel {
    private readonly width: number;

    constructor(source: string, settings: object) {
      super(source, settings);
      this.width = "width" in settings ? Number(settings.width) : 1;
    }

    override translateSource(): void {
      super.translateSource();
      const place = `result[threadGid.x * ${this.width}u + u32(user_k)]`;
      this.componentCount = this.width;
      this.translatedFunctions = this.translatedFunctions
        .replace(/(fn fn_keep\([^{]*)\{[^}]*\}/, `$1{ ${place} = user_value; return user_value; }`)
        .replace(/(fn fn_kept\([^{]*)\{[^}]*\}/, `$1{ return ${place}; }`);
    }
  };
  return compiler;
}

/** One compiled program. */
export class RowKernel {
  private readonly runnable: Runnable;

  constructor(
    private readonly adapter: { readonly compiler: Compiler; call<Result>(act: () => Result): Result },
    private readonly program: Kernel,
  ) {
    const { buffers, numbers, width, body } = program;
    this.runnable = adapter.compiler.createKernel(`function (${[...buffers, ...numbers]}) {${body}\n}`, {
      argumentTypes: [...buffers.map(() => "Array"), ...numbers.map(() => "Float")],
      returnType: "Float",
      functions: [...ROW_FUNCTIONS, ...FUNCTIONS],
      width,
      output: [1],
      dynamicOutput: true,
      dynamicArguments: true,
      pipeline: true,
      // GPU.js ends a loop here without a word, and its default of 1,000 is shorter than a track.
      loopMaxIterations: MAX_INDEX,
    });
    if (this.runnable.kernel.constructor.mode !== "webgpu") throw new Error("GPU.js fell back to the CPU");
  }

  /** Queues a dispatch, and does not wait for it. The program takes from `args` those that it names. */
  async dispatch(threads: number, args: Readonly<Record<string, Argument>>): Promise<Rows> {
    const { buffers, numbers, width } = this.program;
    this.runnable.setOutput([threads]);
    const rows = await this.adapter.call(() => this.runnable(...[...buffers, ...numbers].map((name) => args[name])));
    // Other kernels read the rows as one flat array.
    return Object.assign(rows, { output: [threads * width], componentCount: 1 });
  }
}
