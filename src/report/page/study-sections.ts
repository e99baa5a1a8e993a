import { html, type Markup } from "../html.js";
import { comparesModels, lacksTransport, type Summary } from "../summary.js";
import { agreementTable, bestFitTable, choiceTable, problemTable, selectionTable } from "../tables/study-tables.js";
import { tableBlock } from "./blocks.js";
import { accuracyMap, confusionMatrix, selectionMap, sigmaDropMap } from "./maps.js";
import { recoverySection } from "./recovery-section.js";

export function studySections(summary: Summary): Markup {
  const { problems, study } = summary;
  const measured = study.conditions.some(({ source }) => source.kind === "measured");
  const first = comparesModels(summary)
    ? selectionSection(summary)
    : measured &&
      summary.examples.length > 0 &&
      html`<section id="estimates"><h2>Estimates</h2>${tableBlock(bestFitTable(summary))}</section>`;
  return html`${!lacksTransport(summary) && first}${recoverySection(summary)}
${problems.size > 0 && html`<section id="warnings"><h2>Warnings</h2>${tableBlock(problemTable(summary))}</section>`}`;
}

function selectionSection(summary: Summary): Markup {
  const { study, criteria } = summary;
  const maps = [accuracyMap, confusionMatrix, selectionMap].map((map) => map(summary));
  const tables = [
    selectionTable(summary),
    ...(criteria.length > 1 ? [agreementTable(summary)] : []),
    ...(study.conditions.some(({ source }) => source.kind === "measured") ? [choiceTable(summary)] : []),
  ];
  return html`<section id="selection"><h2>Model selection</h2>${[maps, tables.map(tableBlock), sigmaDropMap(summary)]}</section>`;
}
