// The names of the models that an analysis tries.

/** The states in which a motor carries the cargo. They are a model's first. */
const RUN_STATES = {
  still: [],
  diffusing: [],
  undirected: ["run"],
  "one-way-forward": ["forward"],
  "one-way-backward": ["backward"],
  reversing: ["forward", "backward"],
  "two-way": ["forward", "backward"],
  steady: ["run"],
  "steady-forward": ["forward"],
  "steady-backward": ["backward"],
  // Only the analyses that release 0.1.0 stored have this.
  "uneven-diffusion": [],
} as const;

/** How the cargo that is not stuck moves. */
export type Kind = keyof typeof RUN_STATES;
export type RunState = (typeof RUN_STATES)[Kind][number];
/** `+free` is a second rate of diffusion, to and from which the cargo switches. */
export type Candidate = `${Kind}${"" | "+free"}${"" | "+stuck"}`;

export function kindOf(candidate: Candidate): Kind {
  return candidate.split("+")[0] as Kind;
}

export function hasStuck(candidate: Candidate): boolean {
  return candidate.endsWith("+stuck");
}

export function runStatesOf(candidate: Candidate): readonly RunState[] {
  return RUN_STATES[kindOf(candidate)];
}

export function hasRuns(candidate: Candidate): boolean {
  return runStatesOf(candidate).length > 0;
}

/** Whether its runs never end. */
export function isSteady(candidate: Candidate): boolean {
  return candidate.startsWith("steady");
}
