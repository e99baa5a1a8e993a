import type { Backend } from "../backend.js";
import { logLikelihood } from "./likelihood.js";

/** The definition that the other back ends are held to. */
export const reference: Backend = {
  name: "reference",
  device: "CPU, double precision",
  handedOver: 0,
  load: (datasets, kind) => ({
    evaluate(queries, out): undefined {
      for (const [i, query] of queries.entries()) {
        out[i] = logLikelihood(query.motion, datasets[query.dataset], kind, query);
      }
    },
    release(): void {},
  }),
};
