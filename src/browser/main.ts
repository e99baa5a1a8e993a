// The page's own thread, which only shows and asks. Reading, fitting and reporting are done in worker/.

import { LIMITS } from "../common/limits.js";
import { analysePart } from "./ui/analyse.js";
import { find } from "./ui/dom.js";
import { droppedFiles } from "./ui/dropped.js";
import { studyPart } from "./ui/study.js";

const study = studyPart(find(document, "#study"), () => files.settled.then(() => files.blobs));
const files = analysePart(find(document, "#analyse"), study.changed);

// Anywhere on the page, since a browser would leave it to open a file that missed its mark.
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener("drop", async (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  const given = await droppedFiles(event.dataTransfer);
  const isSpec = ([path]: (typeof given)[number]): boolean => /\.ya?ml$/i.test(path);
  files.add(given.filter((one) => !isSpec(one)));
  if (given.length !== 1 || !isSpec(given[0])) return;
  location.hash = "study";
  // One byte past the limit is enough for the spec to be refused.
  study.load(await given[0][1].slice(0, LIMITS.specBytes + 1).text());
});
