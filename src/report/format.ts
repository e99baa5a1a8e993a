/** To a few significant digits, or a dash where there is no number. */
export function short(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return Number(value.toPrecision(digits)).toExponential();
  return size >= 10 ** digits ? value.toFixed(0) : String(Number(value.toPrecision(digits)));
}

export type Format = (value: number) => string;

/** For an estimate and its interval: digits enough to tell the ends apart, with the zeros among them, as in 1.86 to 2.00. */
export function formatWithin(range?: { readonly low: number; readonly high: number }): Format {
  if (!range) return short;
  const size = Math.max(Math.abs(range.low), Math.abs(range.high));
  const needed = 1 + Math.ceil(Math.log10(size / (range.high - range.low)));
  const digits = Math.min(Math.max(needed || 3, 3), 8);
  return (value) => {
    const text = short(value, digits);
    if (value === 0 || !Number.isFinite(value) || Math.abs(Number(text)) >= 10 ** digits) return text;
    return text.includes("e") ? value.toExponential(digits - 1) : value.toPrecision(digits);
  };
}

export function fixed(value: number, decimals: number): string {
  return Number.isFinite(value) ? value.toFixed(decimals) : "–";
}

/** It never rounds to 0% or 100% what is not. */
export function percent(share: number): string {
  if (!Number.isFinite(share)) return "–";
  if (share > 0 && share < 0.005) return "<1%";
  return share < 1 && share >= 0.995 ? ">99%" : `${Math.round(100 * share) || 0}%`;
}

/** Before a plural noun: `94% of`, or `3 of 5` where so few would make a percentage look exact. */
export function outOf(count: number, total: number): string {
  return total < 20 ? `${count} of ${total}` : `${percent(count / total)} of`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A model's weight, or another chance that is never certainty. */
export function weightOf(weight: number): string {
  return percent(Math.min(Math.max(weight, 0.001), 0.999));
}

export function duration(seconds: number): string {
  if (seconds < 90) return `${seconds < 10 ? seconds.toFixed(1) : Math.round(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${(seconds / 3600).toFixed(1)} h` : `${(seconds / 86_400).toFixed(1)} days`;
}

export function byteSize(bytes: number): string {
  const power = Math.min(4, Math.max(1, Math.floor(Math.log10(bytes) / 3)));
  return `${short(bytes / 1000 ** power, 2)} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

/** Keeps both ends, since long names often differ only at the last. */
export function clipped(text: string, length: number): string {
  const half = (length - 1) / 2;
  return text.length <= length
    ? text
    : `${text.slice(0, Math.ceil(half))}…${text.slice(-Math.floor(half))}`.toWellFormed();
}

/** Evenly spaced items, so that a plot of any study stays small. */
export function atMost<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}
