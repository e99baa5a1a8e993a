// A number that records the arithmetic done on it. Loops unroll as they run, and what is known by then folds away.

/** What each operation means. A compiler gives the same to the precision of its floats. */
const MEANINGS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  min: Math.min,
  max: Math.max,
  sqrt: Math.sqrt,
  floor: Math.floor,
  /** Only for powers within ±126, or ±1,000 in double precision. */
  exp2: (a: number) => 2 ** a,
  /** Only for numbers from 2⁻¹²⁶ up. */
  log2: Math.log2,
  ifPositive: (test: number, yes: number, no: number) => (test > 0 ? yes : no),
};

export type Operator = keyof typeof MEANINGS;
export type Term = Real | number;

let made = 0;

export class Real {
  /** A program keeps the order in which its arithmetic was written. */
  readonly order = made++;

  private constructor(
    readonly operator?: Operator,
    readonly operands: readonly Real[] = [],
    /** Its value, if that is known while recording. */
    readonly constant?: number,
  ) {}

  static of(term: Term): Real {
    return typeof term === "number" ? new Real(undefined, [], term) : term;
  }

  /** A number that the program is given when it runs. */
  static unknown(): Real {
    return new Real();
  }

  static apply(operator: Operator, ...terms: Term[]): Real {
    const operands = terms.map(Real.of);
    const known = operands.flatMap(({ constant }) => constant ?? []);
    const meaning: (...values: number[]) => number = MEANINGS[operator];
    if (known.length === operands.length) return Real.of(meaning(...known));
    return folded(operator, operands) ?? new Real(operator, operands);
  }

  plus(term: Term): Real {
    return Real.apply("add", this, term);
  }

  minus(term: Term): Real {
    return Real.apply("subtract", this, term);
  }

  times(term: Term): Real {
    return Real.apply("multiply", this, term);
  }

  over(term: Term): Real {
    return Real.apply("divide", this, term);
  }

  atLeast(term: Term): Real {
    return Real.apply("max", this, term);
  }

  atMost(term: Term): Real {
    return Real.apply("min", this, term);
  }

  squared(): Real {
    return this.times(this);
  }

  sqrt(): Real {
    return Real.apply("sqrt", this);
  }

  floor(): Real {
    return Real.apply("floor", this);
  }

  exp2(): Real {
    return Real.apply("exp2", this);
  }

  log2(): Real {
    return Real.apply("log2", this);
  }

  ifPositive(yes: Term, no: Term): Real {
    return Real.apply("ifPositive", this, yes, no);
  }
}

export const ZERO = Real.of(0);
export const ONE = Real.of(1);

/** The result of an operation that a 0, a 1 or a repeated operand makes needless. All numbers are taken as finite. */
function folded(operator: Operator, [a, b]: readonly Real[]): Real | undefined {
  switch (operator) {
    case "add":
      return a.constant === 0 ? b : b.constant === 0 ? a : undefined;
    case "subtract":
      return b.constant === 0 ? a : a === b ? ZERO : undefined;
    case "multiply":
      return a.constant === 0 || b.constant === 1 ? a : b.constant === 0 || a.constant === 1 ? b : undefined;
    case "divide":
      return a.constant === 0 || b.constant === 1 ? a : a === b ? ONE : undefined;
    default:
      return undefined;
  }
}

export function sum(terms: readonly Real[]): Real {
  return terms.reduce((total, term) => total.plus(term), ZERO);
}

export function dot(a: readonly Real[], b: readonly Real[]): Real {
  return sum(a.map((one, i) => one.times(b[i])));
}

/** Its even and odd powers are summed apart, which halves the wait for the result. */
export function polynomial(x: Real, lowestFirst: readonly number[]): Real {
  const square = x.squared();
  const [even, odd] = [0, 1].map((parity) =>
    lowestFirst.filter((_, power) => power % 2 === parity).reduceRight((rest, c) => rest.times(square).plus(c), ZERO),
  );
  return even.plus(odd.times(x));
}
