// 2ˣ and log₂ x in double precision, as JavaScript source. V8 calls out to C for `Math.exp` and `Math.log`, which took
// half of a filter's time, and it inlines too few calls for functions of our own to do better. Each expression reads
// the nearest of some nodes from a table, and a short series covers the rest of the way.

const BITS = 9;
const NODES = 2 ** BITS;
/** Beyond this power of two a number is nearly subnormal, or near overflow. */
const REACH = 1000;

/** What the expressions read. They also need the variables of `SCRATCH`. */
export const TABLES = {
  roots: Float64Array.from({ length: NODES }, (_, node) => 2 ** (node / NODES)),
  logs: Float64Array.from({ length: NODES + 1 }, (_, node) => Math.log2(1 + node / NODES)),
  powers: Float64Array.from({ length: 2 * REACH + 1 }, (_, place) => 2 ** (place - REACH)),
  bytes: new DataView(new ArrayBuffer(8)),
};

export const SCRATCH = "let node, power, near, r;";

/** Only for powers within ±`REACH`. It errs by at most 7e-16 of the result. */
export function exp2(x: string): string {
  return `(
    node = (${x} * ${NODES} + ${REACH * NODES + 0.5}) | 0,
    r = (${x} - (node - ${REACH * NODES}) * ${1 / NODES}) * ${Math.LN2},
    powers[node >> ${BITS}] * roots[node & ${NODES - 1}] * (1 + (r + r * r * (0.5 + r * ${1 / 6} + r * r * ${1 / 24})))
  )`;
}

/** It errs by at most 5e-16, or that share of a result above 1. A double's upper word has 20 bits after its exponent. */
export function log2(x: string): string {
  return `${x} > ${2 ** -REACH} && ${x} < ${2 ** REACH} ? (
    bytes.setFloat64(0, ${x}, true),
    node = bytes.getInt32(4, true),
    power = (node >> 20) - 1023,
    node = (((node >> ${19 - BITS}) & ${2 * NODES - 1}) + 1) >> 1,
    near = 1 + node * ${1 / NODES},
    r = (${x} * powers[${REACH} - power] - near) / near,
    power + logs[node] + ${Math.LOG2E} * r * (1 - r * (0.5 - r * (${1 / 3} - r * (0.25 - r * 0.2))))
  ) : Math.log2(${x})`;
}
