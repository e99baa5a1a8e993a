import { paced } from "../../common/paced.js";
import { VERSION } from "../../common/package-info.js";
import { counted } from "../../common/words.js";
import { describeFile } from "../../data/summary.js";
import type { Measured } from "../../store/study.js";
import { datasetConclusion } from "../conclusion.js";
import type { Detail } from "../detail.js";
import { listed } from "../format.js";
import { html, type Markup } from "../html.js";
import { isCaseByCase, notices, studyConclusion } from "../study-conclusion.js";
import type { Summary } from "../summary.js";
import { unitsSentence } from "../units.js";
import { SCRIPT, STYLE } from "./assets.js";
import { bullets, conclusionBlock } from "./blocks.js";
import { datasetSection } from "./dataset-section.js";
import { studySections } from "./study-sections.js";

/** Datasets are drawn in detail until the page would pass this many bytes. */
const PAGE_BUDGET = 4_500_000;
const MOST_FILES = 40;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/** One file that needs no network. */
export async function renderPage(summary: Summary, details: readonly Detail[]): Promise<string> {
  const { study, fits, provenance } = summary;
  const measured = [...new Set(study.conditions.flatMap(({ source }) => (source.kind === "measured" ? source : [])))];
  const files = measured
    .flatMap((source) => source.files)
    .slice(0, MOST_FILES)
    .map(describeFile);
  const method = [...methodOf(summary), ...files.map((lines) => lines.map((line) => line.trim()).join("; "))];

  const conclusion = conclusionSection(summary, details, measured);
  // Frequencies over one measured dataset would only repeat its conclusion.
  const overview = provenance.runs.total === 1 && measured.length === 1 ? html`` : studySections(summary);
  const inDetail = await detailSections(summary, details, PAGE_BUDGET - sizeOf(conclusion) - sizeOf(overview));

  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,"><title>${study.name} · vjump</title><style>${STYLE}</style></head>
<body><h1>${study.name}</h1>
<p class="note">${counted(fits.stored, "fit")} of velocity-jump models. ${unitsSentence(study)}</p>
${conclusion}
${isCaseByCase(summary, details) ? [inDetail, overview] : [overview, inDetail]}
<section id="method"><h2>How this was made</h2>${bullets(method)}</section>
<script>${SCRIPT}</script></body></html>
`.source;
}

function conclusionSection(summary: Summary, details: readonly Detail[], measured: readonly Measured[]): Markup {
  const titleOf = ({ title }: Detail): string | undefined => (details.length > 1 ? title : undefined);
  const conclusions = isCaseByCase(summary, details)
    ? details.map((detail) => conclusionBlock(datasetConclusion(detail, summary.criteria), titleOf(detail)))
    : conclusionBlock(studyConclusion(summary));
  const warnings = [...new Set(measured.flatMap((source) => source.warnings))].slice(0, MOST_FILES);
  return html`<section id="conclusion">${notices(summary).map((notice) => html`<p class="notice">${notice}</p>`)}
${conclusions}
${warnings.length > 0 && html`<div class="doubts"><b>About the data</b>${bullets(warnings)}</div>`}</section>`;
}

/** As many datasets in detail as fit in `room` bytes. */
async function detailSections(
  { criteria, provenance: { runs } }: Summary,
  details: readonly Detail[],
  room: number,
): Promise<Markup> {
  const sections: Markup[] = [];
  let left = room;
  for await (const detail of paced(details)) {
    const section = datasetSection(detail, criteria, runs.total === 1);
    left -= sizeOf(section);
    if (left < 0) break;
    sections.push(section);
  }
  const note = `${sections.length} of ${counted(runs.stored, "dataset")} are shown in detail. The CSV files have them all.`;
  return html`${sections}${sections.length < runs.stored && html`<p class="note">${note}</p>`}`;
}

function sizeOf({ source }: Markup): number {
  return Buffer.byteLength(source);
}

function methodOf({ study, criteria, provenance }: Summary): string[] {
  const fittings = [...new Set(study.conditions.map(({ fitting }) => fitting))];
  const settings = fittings.map(
    ({ likelihood, switches, mcmc }) =>
      `the ${likelihood} likelihood with switches: ${switches}, by ${mcmc ? "MCMC" : "the optimiser"}`,
  );
  return [
    `Fitted with ${listed([...new Set(settings)])}.`,
    "The likelihood treats the noise of successive increments as independent, and leaves out motion blur. " +
      "Intervals and criteria are therefore approximate.",
    ...(criteria.some((name) => name.endsWith("2"))
      ? ["AIC2 and BIC2 double the penalty. They exist to reproduce the tables of Ceccarelli et al. (2026)."]
      : []),
    `vjump ${VERSION}${provenance.backend && `, on ${provenance.backend} (${provenance.device})`}. manifest.json has the whole spec.`,
  ];
}
