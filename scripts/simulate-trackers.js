// What trackers and stages do to a movie of simulate-cells.js, and a movie of motors that land and let go.

/** @param change edits the rows in place. Each is [track, frame, t, x, y]. */
function edited(text, change) {
  const [header, ...lines] = text.trim().split("\n");
  const rows = lines.map((line) => line.split(",").map(Number));
  change(rows);
  const shown = rows.map((row) => row.map((value, k) => (k > 2 ? value.toFixed(3) : value)).join());
  return `${[header, ...shown].join("\n")}\n`;
}

export function rounded(text, pixel) {
  return edited(text, (rows) => {
    for (const row of rows) for (const k of [3, 4]) row[k] = pixel * Math.round(row[k] / pixel);
  });
}

/** Every twentieth position or so starts a gap of one to three frames, which is interpolated or held. */
export function filledIn(text, { uniform }, isHeld = false) {
  return edited(text, (rows) => {
    for (let i = 0; i < rows.length; i++) {
      const span = 2 + Math.floor(3 * uniform());
      if (uniform() > 0.06 || rows[i + span]?.[0] !== rows[i][0]) continue;
      for (let j = 1; j < span; j++)
        for (const k of [3, 4])
          rows[i + j][k] = rows[i][k] + (isHeld ? 0 : (j / span) * (rows[i + span][k] - rows[i][k]));
      i += span;
    }
  });
}

/** @param stepOf the stage's step into a frame along one coordinate, given the tracks' own */
function shifted(text, stepOf) {
  return edited(text, (rows) => {
    for (const k of [3, 4]) {
      const steps = [];
      for (const [i, row] of rows.entries())
        if (rows[i - 1]?.[0] === row[0]) steps[row[1]] = [...(steps[row[1]] ?? []), row[k] - rows[i - 1][k]];
      let place = 0;
      const places = Array.from(steps, (own) => {
        place += own ? stepOf(own) : 0;
        return place;
      });
      for (const row of rows) row[k] += places[row[1]];
    }
  });
}

export function drifting(text, { normal }) {
  return shifted(text, () => 0.1 * normal());
}

/** The mean step of all tracks is taken for drift. */
export function corrected(text) {
  return shifted(text, (steps) => -steps.reduce((a, b) => a + b) / steps.length);
}

/** A movie of 10 s at 0.1 s a frame, from which tracks of under five frames were dropped. */
export function landings({ motors, lifetime, speed }, { uniform, normal }) {
  const rows = ["track,frame,t (s),x (µm)"];
  for (let track = 1; track <= motors; track++) {
    const [landed, velocity] = [10 * uniform(), speed * (1 + 0.2 * normal())];
    const [first, last] = [landed, Math.min(landed - lifetime * Math.log(1 - uniform()), 10)].map((t) =>
      Math.ceil(10 * t),
    );
    for (let frame = first; last - first >= 5 && frame < last; frame++)
      rows.push(
        [track, frame, frame / 10, (track + velocity * (frame / 10 - landed) + 0.02 * normal()).toFixed(3)].join(),
      );
  }
  return `${rows.join("\n")}\n`;
}
