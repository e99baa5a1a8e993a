import FFT from "fft.js";

const transforms = new Map<number, FFT>();

/**
 * out_j = Σ_k input_k · exp(−2πi jk / size). Both interleave real and imaginary parts, and hold a power of two of
 * complex numbers.
 */
export function fourierTransform(input: Float64Array, out: Float64Array): void {
  const size = input.length / 2;
  let fft = transforms.get(size);
  if (!fft) {
    fft = new FFT(size);
    transforms.set(size, fft);
  }
  fft.transform(out, input);
}

export function powerOfTwoAtLeast(size: number): number {
  return 2 ** Math.max(1, Math.ceil(Math.log2(size)));
}
