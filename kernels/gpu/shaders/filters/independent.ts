import { HOPELESS, type Shape } from "../layout.js";
import { accumulate, addError, type FilterSource } from "../pass.js";
import { each, ofDerived, range, sum } from "../source.js";

/** The source of one choice of G. */
export interface DensitySource extends Pick<FilterSource, "buffers" | "carried" | "constants"> {
  /** Defines `G{s}_{u}` for each pair of states in one network, and `logScale`, the log of the factor taken out. */
  readonly step: string;
  /** Whether `step` also defines the error `E{s}_{u}` for states that switch. */
  readonly withErrors?: boolean;
  /** What it does with the increment's `logDensity`, if anything. */
  readonly after?: string;
}

/** An entry of G that is below this may have been lost. single/guard.ts says why that can matter. */
const LOSS = 2 ** -82;
/** A density below this has lost a great deal more than `HOPELESS`. It only keeps the division finite. */
const LEAST_DENSITY = 1e-30;

/** The paper's forward pass, α ← α · G. Beside α it carries the most by which α can be wrong. */
export function independentFilter(shape: Shape, density: DensitySource): FilterSource {
  const { switching } = shape;
  const states = range(shape.states);
  const sources = (u: number): readonly number[] => (switching.includes(u) ? switching : [u]);
  const fromTable = (u: number): string =>
    density.withErrors && switching.includes(u) ? sum(switching, (s) => `(alpha${s} + wrong${s}) * E${s}_${u}`) : "0";
  const advance = (u: number): string => `
    const next${u} = ${sum(sources(u), (s) => `alpha${s} * G${s}_${u}`)};
    const nextWrong${u} = ${sum(sources(u), (s) => `wrong${s} * G${s}_${u}`)} + ${fromTable(u)} + loss${u};`;
  const allWrong = sum(states, (s) => `wrong${s}`);
  return {
    buffers: density.buffers,
    carried: [...states.flatMap((s) => [`alpha${s}`, `wrong${s}`]), ...density.carried],
    constants: `
      ${each(states, (s) => `const start${s} = ${ofDerived(shape, s, "start")};`)}
      ${each(states, (s) => `const loss${s} = ${LOSS} * Math.sign(start${s});`)}
      ${density.constants}`,
    open: each(states, (s) => `alpha${s} = start${s}; wrong${s} = 0;`),
    step: `
      ${density.step}
      ${each(states, advance)}
      const density = Math.max(${sum(states, (u) => `next${u}`)}, ${LEAST_DENSITY});
      ${each(states, (u) => `alpha${u} = next${u} / density; wrong${u} = nextWrong${u} / density;`)}
      if (${allWrong} > ${HOPELESS}) error = ${HOPELESS};
      const logDensity = Math.log(density);
      ${accumulate("logDensity + logScale")}
      ${density.after ?? ""}`,
    close: addError(allWrong),
  };
}
