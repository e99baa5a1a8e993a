import { grouped } from "../common/words.js";
import type { Progress } from "../study/workspace.js";
import { duration } from "./format.js";

/** Such as `120/1,600 fits on simd, 40 s left`, after `seconds` of work. */
export function progressText({ done, total, reused, backend }: Progress, seconds: number): string {
  const left = done > reused ? `, ${duration((seconds * (total - done)) / (done - reused))} left` : "";
  return `${grouped(done)}/${grouped(total)} fits on ${backend}${done === total ? `, in ${duration(seconds)}` : left}`;
}
