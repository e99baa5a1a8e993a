// The script of every worker. The page starts one for each of its two parts, and those start the ones that fit.

import { serve } from "../calls.js";
import type { Work } from "../work.js";
import { fitting } from "./fitting.js";
import { preview } from "./preview.js";
import { type News, prepareSpec, Session } from "./session.js";

let session: Session;

const services = {
  /** On a disk, a worker may not start another from the address of its own script, so it is given a copy. */
  begin(script: Blob): void {
    session = new Session(script);
  },
  preview,
  check: async (work: Work) => void (await prepareSpec(work)),
  run: (work: Work, tell: (news: News) => void) => session.run(work, tell),
  stop: () => session.stop(),
  download: (name?: string) => session.download(name),
};

export type Services = typeof services;

serve({ ...services, ...fitting });
