import type { CommandModule } from "yargs";
import { BACKENDS } from "../../../kernels/backend.js";
import { messageOf } from "../../common/errors.js";
import { toText } from "../../report/tables/table.js";

export const backends: CommandModule = {
  command: "backends",
  describe: "List the back ends, and the device that each has found",

  async handler() {
    const { cpuBackend, openCard } = await import("../../node/backends.js");
    const rows: string[][] = [];
    for (const name of BACKENDS) {
      try {
        rows.push([name, "available", name === "gpu" ? (await openCard()).description : cpuBackend(name).device]);
      } catch (error) {
        rows.push([name, "unavailable", messageOf(error)]);
      }
    }
    process.stdout.write(toText({ title: "Back ends", header: ["backend", "status", "device"], rows, labels: 3 }));
  },
};
