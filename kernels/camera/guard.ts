import type { Query } from "../backend.js";
import type { CameraSet } from "./programs.js";
import type { Footage } from "./tape.js";

export function isSafeInSingle(set: CameraSet, footage: Footage, { rough }: Query): boolean {
  return Boolean(set && footage) || Boolean(rough);
}
