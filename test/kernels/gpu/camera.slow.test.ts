import { gpu } from "../../support/gpu.js";
import { describeCamera, describeCameraAgreement } from "../suites/camera.js";

describeCamera("gpu", gpu);
describeCameraAgreement(
  "gpu",
  gpu,
  [
    [1, 1],
    [1, 2],
  ],
  9,
);
