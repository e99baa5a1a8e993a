import { CRITERIA } from "../inference/criteria.js";

/** The columns of each table, after one for each sweep variable. Scripts rely on these names and their order. */
export const COLUMNS = {
  /** Then one for each criterion, and `warnings`. */
  fits: "dataset,model,status,k,n,log_likelihood,best_draw_log_likelihood,starts,starts_at_best".split(","),
  /** End `fits`, in a study that uses `method: importance`. */
  importance: "log_evidence,pareto_k,evaluations".split(","),
  estimates: "dataset,model,parameter,truth,mle,mean,sd,q2.5,q50,q97.5,rhat,ess_bulk,ess_tail".split(","),
  selection: "criterion,model,selected,datasets,excluded,frequency,low,high".split(","),
  recovery: "model,parameter,truth,datasets,mean,median,sd,bias,rmse,coverage,bias_mcse,coverage_mcse".split(","),
  truths: "dataset,parameter,truth".split(","),
  tests: "dataset,simpler,richer,statistic,replicates,p_value".split(","),
  states: "dataset,model,track,frame,state,probability".split(","),
  drawFiles: "dataset,model,draws_file".split(","),
  simulate: "dataset,track,frame,t,x,state".split(","),
  loglik: "dataset,model,log_likelihood".split(","),
  /** Follow those of `loglik`, under `--particles`. */
  particles: "sd,repeats,collapsed".split(","),
} as const;

/** These came later. A sweep variable may have one of their names, and then gains `_value` in that table. */
export const ACCURACY_COLUMNS = "criterion,true_model,datasets,correct,simpler,richer,other,frequency,low,high".split(
  ",",
);

const { importance, tests: _onlyWithTests, ...always } = COLUMNS;

/** Names that a sweep variable may not take. */
export const RESERVED_COLUMNS: ReadonlySet<string> = new Set([
  ...Object.values(always).flat(),
  ...CRITERIA.filter((criterion) => criterion !== "evidence"),
  "warnings",
]);

/** And those that it may not take under `method: importance`. */
export const IMPORTANCE_COLUMNS: ReadonlySet<string> = new Set([...importance, "evidence"]);
