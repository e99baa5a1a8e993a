import { InputError } from "../../common/errors.js";
import type { ReportFiles } from "../../report/build.js";
import { adoptStudy, readManifest } from "../../study/manifest.js";
import { documentText, readDocument, type Store } from "../../study/store.js";
import type { Study } from "../../study/study.js";
import type { Question } from "../question.js";
import { type Plan, rowsOf } from "./plan.js";

/** What the search found. The first release did not keep it. */
export const PLAN = "plan.json";
/** Scripts rely on these names and their order. */
const COLUMNS = ["value", "datasets", "successes", "frequency", "low", "high", "chosen"] as const;

/** A plan's manifest keeps the question beside the spec. */
export function isPlan(store: Store): boolean {
  return Object.hasOwn(readManifest(store)?.spec ?? {}, "question");
}

/** Refuses a store of other results, before anything is written to it. */
export function checkStore(store: Store): void {
  if (!readManifest(store) || isPlan(store)) return;
  const cause = "this folder holds other results, whose report a plan would replace. Use another folder.";
  throw new InputError(store.placeOf(), cause);
}

/** @param study all that was fitted, from which `vjump report` can write the usual tables */
export async function storePlan(
  store: Store,
  plan: Plan,
  study: Study,
  { spelt: _, ...question }: Question,
): Promise<void> {
  await adoptStudy(store, { ...study, resolved: Object.assign({}, study.resolved, { question }) }, true);
  await store.write(PLAN, documentText(plan));
}

/** The table and the page of a plan that is stored. */
export async function* planFiles(store: Store): ReportFiles<Plan> {
  const plan = readDocument<Plan>(store, PLAN, "points", "plan");
  const rows = rowsOf(plan).map((row) => COLUMNS.map((name) => (name === "chosen" ? String(row.chosen) : row[name])));
  yield ["plan.csv", [COLUMNS, ...rows]];
  const { renderPlan } = await import("./page.js");
  yield ["report.html", renderPlan(plan)];
  return plan;
}
