/** Prints a figure beside its limit, if it has one, and marks the process as failed when it is outside. */
export function showFigure({ what, value, least, most, unit = "" }) {
  const limit = [least !== undefined && `≥ ${least}`, most !== undefined && `≤ ${most}`].filter(Boolean).join(", ");
  const holds = value >= (least ?? -Infinity) && value <= (most ?? Infinity);
  const shown = `${Number.isInteger(value) || value >= 1000 ? Math.round(value) : Number(value.toPrecision(3))}${unit}`;
  console.log(
    `${what.padEnd(74)} ${shown.padStart(10)}  ${limit.padEnd(12)} ${holds ? (limit ? "ok" : "") : "FAILS"}`.trimEnd(),
  );
  if (!holds) process.exitCode = 1;
}

/** The parts that the command line names, or else all the usual ones. The long ones run only by name. */
export function chosenParts(usual, long = {}) {
  const parts = { ...usual, ...long };
  const names = process.argv.slice(2);
  const unknown = names.find((name) => !(name in parts));
  if (unknown) {
    console.error(`There is no part "${unknown}". Choose from ${Object.keys(parts).join(", ")}.`);
    process.exit(2);
  }
  return (names.length > 0 ? names : Object.keys(usual)).map((name) => parts[name]);
}
