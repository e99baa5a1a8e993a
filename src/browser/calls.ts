// Calls to the functions of a worker, as if they were this thread's.

import { DeviceError } from "../../kernels/backend.js";
import { InputError, messageOf } from "../common/errors.js";

/** Each takes one request, and may `tell` of its progress any number of times before it answers. */
type Services = Record<string, (request: never, tell: (news: unknown) => void) => unknown>;

interface Call {
  readonly id: number;
  readonly name: string;
  readonly request: never;
}

/** An error loses its class on the way from a worker, so `lost` marks that of a GPU. */
type Reply = { readonly id: number } & (
  | { readonly news: never }
  | { readonly answer: never }
  | { readonly fault: string; readonly lost: boolean }
);

/** Makes this worker answer calls. */
export function serve(services: Services): void {
  self.onmessage = async ({ data: { id, name, request } }: MessageEvent<Call>) => {
    try {
      self.postMessage({ id, answer: await services[name](request, (news) => self.postMessage({ id, news })) });
    } catch (error) {
      const lost = error instanceof DeviceError;
      const fault = `${lost || error instanceof InputError ? "" : "vjump has a fault: "}${messageOf(error)}`;
      self.postMessage({ id, fault, lost });
    }
  };
}

export class Thread<Served extends Services> {
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private calls = 0;
  private broken?: string;

  /** @param script a blob, since a page on a disk can start no other kind of worker */
  constructor(script: Blob) {
    this.worker = new Worker(URL.createObjectURL(script));
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.get(data.id)?.(data);
    this.worker.onerror = ({ message }) => {
      const fault = `a worker stopped (${message ?? "it could not start"}). The page needs a browser of 2024 or later.`;
      this.broken = fault;
      for (const [id, hear] of this.waiting) hear({ id, fault, lost: false });
    };
  }

  call<Name extends keyof Served & string>(
    name: Name,
    request: Parameters<Served[Name]>[0],
    onNews?: Parameters<Served[Name]>[1],
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    const id = this.calls++;
    return new Promise((resolve, reject) => {
      if (this.broken) throw new Error(this.broken);
      this.waiting.set(id, (reply) => {
        if ("news" in reply) return onNews?.(reply.news);
        this.waiting.delete(id);
        if ("answer" in reply) resolve(reply.answer);
        else reject(new (reply.lost ? DeviceError : Error)(reply.fault));
      });
      this.worker.postMessage({ id, name, request });
    });
  }

  /** At once. Calls that are under way are never answered. */
  close(): void {
    this.worker.terminate();
  }
}
