import { groupedBy } from "../../../kernels/arrays.js";
import type { Backend, Increments, Query } from "../../../kernels/backend.js";
import type { Device } from "../../../kernels/gpu/device.js";
import { directBackend } from "../../../kernels/gpu/index.js";
import { Starts } from "../../inference/optimiser/starts.js";
import type { Model } from "../../model/model.js";
import { extentOf } from "../../model/priors.js";
import { Random } from "../../model/random.js";
import { Space } from "../../model/space.js";
import type { Fitting } from "../../spec/spec.js";
import { datasetOf } from "../prepare.js";
import { tasksOf } from "../study.js";
import type { Workload } from "../workspace.js";

/**
 * Holds the card to `reference` before a study starts, on each likelihood that it has, with its own models and data.
 * Rejects with a `DeviceError` if they differ. Every maximum is checked too, as it is found.
 */
export async function checkCard(card: Device, simd: Backend, { prepared }: Workload): Promise<void> {
  const [{ study }, backend] = [prepared, directBackend(card, simd)];
  const kinds = groupedBy(study.conditions, ({ fitting }) =>
    [fitting.likelihood, fitting.switches, fitting.precision].join(),
  );
  for (const [condition] of kinds.values()) {
    const [{ fitting }, [task]] = [condition, tasksOf({ ...study, conditions: [condition] })];
    const data = datasetOf(prepared, task);
    const likelihood = backend.load([data], fitting);
    const checks = fitting.models.map((model) => likelihood.verify?.(startsOf(model, data, fitting)));
    await Promise.all(checks).finally(() => likelihood.release());
  }
}

/** Parameter sets like those that a fit begins with. */
function startsOf(model: Model, data: Increments, fitting: Fitting): Query[] {
  try {
    const space = new Space(model, extentOf(data, fitting));
    const starts = new Starts(space, data, fitting);
    return [0, 2].map((number) => {
      const cube = starts.draw(number, new Random("check", number));
      return { dataset: 0, motion: space.maker.make(space.at(cube)) };
    });
  } catch {
    // The model cannot be tried on this dataset. Its fit will fail too, and say why.
    return [];
  }
}
