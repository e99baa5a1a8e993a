import { BACKENDS } from "../support/backends.js";
import { describeAgreement } from "./suites/agreement.js";
import { describeCases } from "./suites/cases.js";

for (const [name, backend] of Object.entries(BACKENDS)) {
  describeCases(name, backend);
  if (name !== "reference") describeAgreement(name, backend);
}
