/** What programs write for a spot that they did not link. TrackMate's ø is listed as wrong code pages spell it too. */
const NO_TRACK = /^(none|nan|<?na>?|#?n\/a|null|-1([.,]0+)?|[ø∅¿?\ufffd]|Ã¸|√∏|)$/i;

/** A track's name, or undefined for a spot in no track. `7`, `7.0` and `7e+00` are one track; `07` is another. */
export function trackName(cell: string): string | undefined {
  if (/^\d+$/.test(cell)) return cell;
  // A Chinese or Japanese keyboard types digits of its own.
  if (/^[\d０-９]+$/.test(cell)) return cell.normalize("NFKC");
  if (NO_TRACK.test(cell)) return undefined;
  const asNumber = /^\d+([.,]00?|[.,]0{4,}|([.,]\d*)?e[+-]?\d+)$/i.test(cell)
    ? Number(cell.replace(",", "."))
    : Number.NaN;
  return Number.isSafeInteger(asNumber) ? String(asNumber) : cell.normalize().replace(/\s/g, " ");
}
