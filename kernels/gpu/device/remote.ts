// One thread holds the GPU, and workers reach it through message ports. So every core can run fitters, and the device
// has one worker's batch to do while another's is being made.

import { DeviceError } from "../../backend.js";
import type { Batch, Device, Limits, Page } from "../device.js";

type Request =
  | { readonly page: number; readonly data: Float32Array }
  | { readonly page: number; readonly batch: Batch }
  | { readonly page: number };
type Reply = { readonly totals: Float32Array<ArrayBuffer> } | { readonly failure: string };

/** A worker's end of a line to a device. The port must be transferred with it. */
export interface Line extends Pick<Device, "description" | "limits"> {
  readonly port: MessagePort;
}

/** Answers the requests that come to `port`, in order, until it closes. */
export function serve(device: Device, port: MessagePort): void {
  const pages = new Map<number, Page>();
  let replied = Promise.resolve();

  async function answer(page: Page | undefined, batch: Batch): Promise<Reply> {
    try {
      return page ? { totals: await page.evaluate(batch) } : { failure: "the data are no longer on the GPU" };
    } catch (error) {
      return { failure: error instanceof Error ? error.message : String(error) };
    }
  }

  port.onmessage = ({ data: request }: MessageEvent<Request>) => {
    if ("data" in request) {
      pages.set(request.page, device.upload(request.data));
    } else if ("batch" in request) {
      const reply = answer(pages.get(request.page), request.batch);
      replied = replied.then(async () => port.postMessage(await reply));
    } else {
      pages.get(request.page)?.release();
      pages.delete(request.page);
    }
  };
  port.addEventListener("close", () => {
    for (const page of pages.values()) page.release();
  });
}

export class RemoteDevice implements Device {
  readonly description: string;
  readonly limits: Limits;
  private readonly port: MessagePort;
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private pages = 0;

  constructor({ description, limits, port }: Line) {
    this.description = description;
    this.limits = limits;
    this.port = port;
    port.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.shift()?.(data);
  }

  upload(data: Float32Array): Page {
    const port = this.port;
    const page = this.pages++;
    port.postMessage({ page, data } satisfies Request);
    return {
      evaluate: async (batch) => {
        port.postMessage({ page, batch } satisfies Request, [batch.sets.buffer]);
        const reply = await new Promise<Reply>((resolve) => this.waiting.push(resolve));
        if ("failure" in reply) throw new DeviceError(reply.failure);
        return reply.totals;
      },
      release: () => port.postMessage({ page } satisfies Request),
    };
  }
}
