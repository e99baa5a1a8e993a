import { HOPELESS, hasTable, type Shape } from "../layout.js";
import { each, eachPair, largest, ofSet, ofState, range } from "../source.js";
import { locate, PLACE, spline, TABLE_CONSTANTS } from "../table/look-up.js";
import type { DensitySource } from "./independent.js";
import { fromStep, stepConstants } from "./one-switch.js";

/** G with any number of switches: a Gaussian for a frame with none, and H from the device's table. */
export function allSwitches(shape: Shape): DensitySource {
  const { switching } = shape;
  const states = range(shape.states);
  const tabulated = hasTable(shape);
  const ofGaussian = (s: number): string => `
    const variance${s} = 2 * ${ofSet("noise")} + ${ofState(s, "diffusion")};
    const curvature${s} = 0.5 / variance${s};
    const logPeak${s} = -rate${s} - 0.5 * Math.log(${2 * Math.PI} * variance${s});`;
  const entry = (s: number, u: number): string => `
    ${s === u ? "" : `let G${s}_${u} = 0;`}
    let E${s}_${u} = 0;
    {
      ${spline(shape, s, u, 0)}
      G${s}_${u} += Math.max(F0, 0) * factor;
      E${s}_${u} = doubt * factor;
    }`;
  const logScales = [...states.map((s) => `logStay${s}`), ...(tabulated ? ["logFactor"] : [])];
  return {
    buffers: tabulated ? ["bands", "nodes"] : [],
    carried: [],
    withErrors: true,
    constants: `
      ${stepConstants(shape)}
      ${each(states, ofGaussian)}
      ${tabulated ? TABLE_CONSTANTS : ""}`,
    step: `
      ${each(states, (s) => `const d${s} = ${fromStep(s)}; const logStay${s} = logPeak${s} - curvature${s} * d${s} * d${s};`)}
      ${tabulated ? `${locate(shape, PLACE, 0)} if (outside > 0) error = ${HOPELESS};` : ""}
      const logScale = ${largest(logScales, String)};
      ${each(states, (s) => `let G${s}_${s} = Math.exp(logStay${s} - logScale);`)}
      ${tabulated ? "const factor = Math.exp(logFactor - logScale);" : ""}
      ${eachPair(switching, entry)}`,
  };
}
