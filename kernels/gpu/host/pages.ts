import { joined } from "../../arrays.js";
import type { Batch, Device, Page } from "../device.js";

/** Datasets end to end, in as few buffers as it takes. A page goes to the device when it is first needed. */
export class Pages {
  private readonly parts: Float32Array[][] = [[]];
  private readonly uploaded: Page[] = [];
  /** The floats in the last page. */
  private used = 0;

  /** @param capacity the floats in one buffer */
  constructor(
    private readonly gpu: Device,
    private readonly capacity: number,
  ) {}

  /** Room to write `size` floats, which will lie from the address `first` in `page`. None if no buffer is so large. */
  reserve(size: number): { values: Float32Array; page: number; first: number } | undefined {
    if (size > this.capacity) return undefined;
    if (this.used + size > this.capacity) {
      this.parts.push([]);
      this.used = 0;
    }
    const room = { values: new Float32Array(size), page: this.parts.length - 1, first: this.used };
    this.parts[room.page].push(room.values);
    this.used += size;
    return room;
  }

  evaluate(page: number, batch: Batch): Promise<Float32Array> {
    this.uploaded[page] ??= this.gpu.upload(joined(Float32Array, this.parts[page]));
    return this.uploaded[page].evaluate(batch);
  }

  release(): void {
    for (const page of this.uploaded.splice(0)) page?.release();
  }
}
