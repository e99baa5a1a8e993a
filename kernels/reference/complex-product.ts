/** out = factor · a · b + identity · I, for [n × n] complex matrices with real and imaginary parts interleaved. */
export type Product = (a: Float64Array, b: Float64Array, out: Float64Array, factor: number, identity: number) => void;

const products: Product[] = [];

/**
 * The product for one n, with its loops written out. A fit under `switches: all` spends most of its time here, and
 * loops of three cost three times the arithmetic that they hold.
 */
export function productFor(n: number): Product {
  if (products[n]) return products[n];
  const each = (line: (i: number) => string, separator = "\n"): string =>
    Array.from({ length: n }, (_, i) => line(i)).join(separator);
  const entry = (s: number, u: number): number => 2 * (s * n + u);
  const body = `
    ${each((r) => each((u) => `const re${r}${u} = b[${entry(r, u)}], im${r}${u} = b[${entry(r, u) + 1}];`))}
    for (let row = 0, diagonal = 0; row < ${entry(n, 0)}; row += ${2 * n}, diagonal += ${2 * n + 2}) {
      ${each((r) => `const x${r} = factor * a[row + ${2 * r}], y${r} = factor * a[row + ${2 * r + 1}];`)}
      ${each((u) => `out[row + ${2 * u}] = ${each((r) => `(x${r} * re${r}${u} - y${r} * im${r}${u})`, " + ")};`)}
      ${each((u) => `out[row + ${2 * u + 1}] = ${each((r) => `(x${r} * im${r}${u} + y${r} * re${r}${u})`, " + ")};`)}
      out[diagonal] += identity;
    }`;
  products[n] = new Function("a", "b", "out", "factor", "identity", body) as Product;
  return products[n];
}
