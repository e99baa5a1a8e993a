import { type Content, html } from "../../report/html.js";
import { conclusionBlock, plotBlock, tableBlock } from "../../report/page/blocks.js";
import { documentOf } from "../../report/page/document.js";
import { planeSection } from "../../report/page/plane-section.js";
import { residualPlot } from "../../report/plots/checks.js";
import { trackPlot } from "../../report/plots/tracks.js";
import { hasRuns } from "../candidates.js";
import { differs } from "../compare.js";
import type { Example } from "./examples.js";
import { measurePlot } from "./plots/measures.js";
import { MOST_TRACKS, overviewPlot } from "./plots/overview.js";
import { FEWEST_STEPS, runPlot } from "./plots/runs.js";
import type { AnalysisReport } from "./report.js";
import { checkTable, comparisonTable, measureTable, replicateTable, trialTable } from "./tables.js";
import { methodsOf } from "./words/methods.js";

export function renderAnalysis(report: AnalysisReport): string {
  const { analysis, conclusion, examples } = report;
  return documentOf(analysis.name, [
    conclusionBlock(conclusion),
    section("Measures", measures(report)),
    section("Tracks and runs", [overview(report), examples.map((one) => closeUp(report, one)), runs(report)]),
    planeSection(analysis.files),
    section("Models", tableBlock(trialTable(analysis))),
    section("Checks", [tableBlock(checkTable(examples)), examples.map(residuals)]),
    section(
      "Methods, to paste",
      methodsOf(analysis).map((paragraph) => html`<p>${paragraph}</p>`),
    ),
  ]);
}

function section(title: string, content: Content): Content {
  return html`<section><h2>${title}</h2>${content}</section>`;
}

function measures({ analysis, subjects }: AnalysisReport): Content {
  const { replicates, groups, model } = analysis;
  const hasMeans = subjects.some((subject) => subject.replicates.length > 1);
  const note = [
    "A dot is one replicate, with its 95% interval. An arrowhead marks one that goes on past the axis.",
    analysis.comparisons.some(differs) && `An adjusted p-value stands over each group that differs from ${groups[0]}.`,
    hasMeans && "Black is the mean of a group, with the 95% interval that the scatter of its replicates gives.",
    hasRuns(model) &&
      replicates.some(({ transports, lacks }) => !transports || lacks) &&
      "A measure of runs that were not seen means nothing, and is left out.",
  ];
  return [
    replicates.length > 1 && plotBlock("measures", "Each measure, by replicate", note, measurePlot(analysis, subjects)),
    tableBlock(measureTable(analysis, subjects)),
    groups.length > 1 && tableBlock(comparisonTable(analysis)),
    hasMeans && html`<details><summary>Each replicate</summary>${tableBlock(replicateTable(analysis))}</details>`,
  ];
}

/** Tracks that each have an axis of their own share no kymograph. */
function overview(report: AnalysisReport): Content {
  const [{ directed, files }, [{ fit }]] = [report.analysis, report.examples];
  if (!fit.isPlanar && (!directed || files.some(({ axis }) => axis === "dx"))) return undefined;
  const note = [
    `Up to ${MOST_TRACKS} tracks of a typical replicate, coloured by their most probable state.`,
    fit.isPlanar ? "The y axis points down, as in an image." : "Time runs down the page, and forward is to the right.",
    "Mislinked positions are left out.",
  ];
  const [name, title] = fit.isPlanar ? ["states", "The tracks, by state"] : ["kymographs", "Kymographs"];
  return plotBlock(name, title, note, overviewPlot(report));
}

function closeUp({ analysis }: AnalysisReport, { replicate, fit }: Example): Content {
  const { directed, units } = analysis;
  const unsigned: Record<string, string> = directed ? {} : { forward: "run, upwards", backward: "run, downwards" };
  const model = { ...fit.model, states: fit.model.states.map((state) => unsigned[state] ?? state) };
  const { svg } = trackPlot(replicate.data, { ...fit, model, units }, replicate.outcome.task.condition.fitting);
  const note = `Each frame has the colour of its most probable state. All panels have one scale${fit.isPlanar ? ", and a ring marks the start" : ", so that slopes compare"}.`;
  const plot = plotBlock("tracks", `Some tracks of ${replicate.name}`, note, svg);
  return directed || fit.isPlanar
    ? html`<details><summary>Some tracks of ${replicate.name}, close up</summary>${plot}</details>`
    : plot;
}

function runs(report: AnalysisReport): Content {
  const svg = runPlot(report);
  const note =
    "Bars and dots are the runs and pauses that were found in the tracks. Lines are those found in the same way in tracks " +
    "simulated from the fit, so they follow the data where the model suits them. Both are cut short by the ends of " +
    `tracks, which the measures above allow for. Speeds are those of runs of ${FEWEST_STEPS} frames or more.`;
  return svg && plotBlock("runs", "Speeds and durations, against the model", note, svg);
}

function residuals({ replicate, fit: { checks } }: Example): Content {
  const note = "Dots are the data's residuals, and grey holds 95% of what tracks simulated from the fit give.";
  return checks && plotBlock("residuals", `Residual checks of ${replicate.name}`, note, residualPlot(checks));
}
