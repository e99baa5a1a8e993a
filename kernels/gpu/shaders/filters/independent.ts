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

/**
 * The paper's forward pass, α ← α · G. A thread may have one piece of a long stretch, and not know the α that comes
 * before it. So it has a row of α for each state that the piece may begin in, from diag(π), and the last kernel
 * multiplies the pieces together. Beside α goes the most by which it can be wrong.
 */
export function independentFilter(shape: Shape, density: DensitySource): FilterSource {
  const { switching } = shape;
  const states = range(shape.states);
  const network = (u: number): readonly number[] => (switching.includes(u) ? switching : [u]);
  const pairs = states.flatMap((r) => network(r).map((u) => [r, u]));
  const entries = pairs.map(([r, u]) => `${r}_${u}`);
  const fromTable = (r: number, u: number): string =>
    density.withErrors && switching.includes(u)
      ? sum(switching, (s) => `(alpha${r}_${s} + wrong${r}_${s}) * E${s}_${u}`)
      : "0";
  const advance = ([r, u]: number[]): string => `
    const next${r}_${u} = ${sum(network(u), (s) => `alpha${r}_${s} * G${s}_${u}`)};
    const nextWrong${r}_${u} = ${sum(network(u), (s) => `wrong${r}_${s} * G${s}_${u}`)} + ${fromTable(r, u)} + loss${r};`;
  const allWrong = sum(entries, (entry) => `wrong${entry}`);
  const starts = each(states, (s) => `const start${s} = ${ofDerived(shape, s, "start")};`);
  return {
    buffers: density.buffers,
    carried: [...entries.flatMap((entry) => [`alpha${entry}`, `wrong${entry}`]), ...density.carried],
    constants: `
      ${starts}
      ${each(states, (s) => `const loss${s} = ${LOSS} * Math.sign(start${s});`)}
      ${density.constants}`,
    open: each(pairs, ([r, u]) => `alpha${r}_${u} = ${r === u ? `start${r}` : 0}; wrong${r}_${u} = 0;`),
    step: `
      ${density.step}
      ${each(pairs, advance)}
      const density = Math.max(${sum(entries, (entry) => `next${entry}`)}, ${LEAST_DENSITY});
      const scale = 1 / density;
      ${each(entries, (entry) => `alpha${entry} = next${entry} * scale; wrong${entry} = nextWrong${entry} * scale;`)}
      if (${allWrong} > ${HOPELESS}) error = ${HOPELESS};
      const logDensity = Math.log(density);
      ${accumulate("logDensity + logScale")}
      ${density.after ?? ""}`,
    close: addError(allWrong),
    join: {
      start: `${starts} ${each(states, (s) => `let weight${s} = 1; let doubt${s} = 0;`)}`,
      next: (ofSegment) => joinPiece(states, network, ofSegment),
    },
  };
}

/** A row's `weight` is the α before the piece, over π. It is 1 at the start of a stretch. */
function joinPiece(
  states: readonly number[],
  network: (u: number) => readonly number[],
  ofSegment: (name: string) => string,
): string {
  const advance = (u: number): string => {
    const [alpha, wrong] = ["alpha", "wrong"].map((name) => (r: number) => ofSegment(`${name}${r}_${u}`));
    return `
      const next${u} = ${sum(network(u), (r) => `weight${r} * ${alpha(r)}`)};
      const nextWrong${u} = ${sum(network(u), (r) => `doubt${r} * ${alpha(r)} + (weight${r} + doubt${r}) * ${wrong(r)}`)};`;
  };
  const carry = (u: number): string => `
    const scale${u} = start${u} > 0 ? 1 / Math.max(start${u}, ${LEAST_DENSITY}) : 0;
    weight${u} = (next${u} / density) * scale${u};
    doubt${u} = Math.min(nextWrong${u} / density + ${LOSS}, 1) * scale${u};`;
  return `
    ${each(states, advance)}
    const density = Math.max(${sum(states, (u) => `next${u}`)}, ${LEAST_DENSITY});
    const allWrong = ${sum(states, (u) => `nextWrong${u}`)} / density;
    ${accumulate("Math.log(density)")}
    if (${ofSegment("inStretch")} > 0 && allWrong < 1) {
      ${each(states, carry)}
    } else {
      ${addError("allWrong")}
      ${each(states, (s) => `weight${s} = 1; doubt${s} = 0;`)}
    }`;
}
