// What the filter of positions keeps for each state. Every field has four lanes, one for each network.

import { HEADER_SIZE, STATE_SIZE } from "../../positions/layout";
import { N, VECTOR } from "../lanes";

/** The four networks, laid out as layout.ts says. */
export const NETWORKS = memory.data((HEADER_SIZE + N * STATE_SIZE) * VECTOR, 16);

export function ofNetwork(field: i32): v128 {
  return v128.load(NETWORKS + field * VECTOR);
}

export function ofState(s: i32, field: i32): v128 {
  return v128.load(NETWORKS + (HEADER_SIZE + s * STATE_SIZE + field) * VECTOR);
}

/** A weight, and a Gaussian in ε, the last position's error. */
@unmanaged
export class Component {
  weight!: v128;
  /** Between the Kalman step and the merge, the weight is still to be multiplied by 2 to this power. */
  exponent!: v128;
  error!: v128;
  errorVariance!: v128;
}

@unmanaged
export class State {
  /** Over both components. */
  weight!: v128;
  meanError!: v128;
  /** Where H from this state is looked up: its first node's address, the place in the cell, and its weight there. */
  node!: v128;
  fraction!: v128;
  leaving!: v128;
  /** What arrives in this step: its weight, and the same sum with 2H′ and with H″ in place of H, by nodes. */
  arriving!: v128;
  slope!: v128;
  curvature!: v128;
  /** (H″/H)² of what last arrived, by nodes. A spline errs in proportion to it. */
  bend!: v128;
}

const COMPONENT = <i32>offsetof<Component>();
const STATE = <i32>offsetof<State>();
const STATES_AT = memory.data(N * STATE, 16);
const COMPONENTS_AT = memory.data(2 * N * COMPONENT, 16);

export function stateOf(s: i32): State {
  return changetype<State>(STATES_AT + s * STATE);
}

/** The paths that were in s for the whole of the last frame. */
export function stayedIn(s: i32): Component {
  return changetype<Component>(COMPONENTS_AT + 2 * s * COMPONENT);
}

/** The paths that came to s in the last frame, by a switch or across an outlier. */
export function arrivedIn(s: i32): Component {
  return changetype<Component>(COMPONENTS_AT + (2 * s + 1) * COMPONENT);
}
