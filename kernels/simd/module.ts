export const LANES = 4;
/** Bytes in four lanes of single precision. */
export const VECTOR = 16;
const PAGE = 65_536;

/** Gives the bytes of a module that the build compiled, by a name such as `states-3`. */
export type WasmSource = (name: string) => BufferSource;

export interface Exports {
  readonly memory: WebAssembly.Memory;
  heapBase(): number;
}

/** One WebAssembly module, and its memory. The views are replaced when it grows. */
export class Module<Kernels extends Exports> {
  readonly kernels: Kernels;
  f32 = new Float32Array();
  f64 = new Float64Array();
  i32 = new Int32Array();
  /** Counts the calls to `clear`, so that an address from before one can be known for stale. */
  generation = 0;
  private free = 0;

  constructor(bytes: BufferSource) {
    this.kernels = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernels;
    this.clear();
    this.view();
  }

  get bytesUsed(): number {
    return this.free;
  }

  /** Returns the address of `bytes` of memory, which last until `clear`. */
  reserve(bytes: number): number {
    const address = Math.ceil(this.free / 64) * 64;
    this.free = address + bytes;
    const missing = this.free - this.f32.byteLength;
    if (missing > 0) {
      this.kernels.memory.grow(Math.ceil(missing / PAGE) + 16);
      this.view();
    }
    return address;
  }

  /** Frees all that was reserved, or all since `bytesUsed` was `kept`. */
  clear(kept: number = this.kernels.heapBase()): void {
    this.free = kept;
    this.generation++;
  }

  /** Writes each value to all four lanes of a vector. */
  protected spread(values: readonly number[], address: number): void {
    for (const [i, value] of values.entries())
      this.f32.fill(value, address / 4 + i * LANES, address / 4 + (i + 1) * LANES);
  }

  private view(): void {
    const { buffer } = this.kernels.memory;
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
    this.i32 = new Int32Array(buffer);
  }
}
