// The three views, and where files and buttons lead.

import { decide } from "./answer.js";
import { control, download, part } from "./dom.js";
import { kindOf, openExample, openFiles } from "./files.js";
import { askForKey } from "./key.js";
import { notify } from "./notice.js";
import { enterPlants, leavePlants } from "./plants.js";
import { openRecording } from "./recording.js";
import { currentStudy } from "./study.js";

/** @import { Kind } from "./files.js" */

const views = ["study", "recording", "plants"];
const currentView = () => views.find((name) => location.hash === `#${name}`) ?? "study";

function showView() {
  for (const name of views) {
    part(`${name}-view`).hidden = name !== currentView();
    part(`${name}-link`).ariaCurrent = name === currentView() ? "page" : null;
  }

  // A browser slows the timers of a hidden tab, so a status would grow old there unnoticed.
  if (currentView() === "plants" && !document.hidden) enterPlants();
  else leavePlants();
}

/** @param {File[]} files @param {string} [place] What the place where they were given takes, if it is for one kind of CSV file. */
async function open(files, place) {
  /** @type {Map<Kind | "recording", File>} */
  const byKind = new Map();
  for (const file of files) {
    if (file.size === 0) return notify("failed", `Not loaded: ${file.name} is empty.`);
    const found = await kindOf(file);
    const kind = found === "recording" && (place === "fleet" || place === "forecast") ? place
      : place === "recording" && found === "forecast" ? place
      : found;
    if (byKind.has(kind)) return notify("failed", `Not loaded: ${byKind.get(kind)?.name} and ${file.name} both look like a ${kind}.`);
    byKind.set(kind, file);
  }

  const recording = byKind.get("recording");
  const others = new Map([...byKind].flatMap(([kind, file]) => (kind === "recording" ? [] : [[kind, file]])));
  location.hash = recording ? "recording" : "study";
  if (recording) openRecording(recording);
  if (others.size > 0) openFiles(others);
}

/** @param {EventTarget | null} target */
const placeOf = (target) => (target instanceof Element ? target.closest("[data-takes]")?.getAttribute("data-takes") ?? undefined : undefined);

for (const input of document.querySelectorAll("input")) {
  if (input.type !== "file") continue;
  input.addEventListener("change", () => {
    if (input.files?.length) open([...input.files], placeOf(input));
    input.value = "";
  });
}

addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  open([...event.dataTransfer.files], placeOf(event.target));
});

const examples = control("example", HTMLSelectElement);
examples.addEventListener("change", () => {
  openExample(examples.value);
  examples.selectedIndex = 0;
});
part("download-request").addEventListener("click", () => download("study.json", `${JSON.stringify(currentStudy(), null, 2)}\n`));
part("skip").addEventListener("click", () => part("results").focus());
part("change-key").addEventListener("click", async () => {
  if (!(await askForKey("The new key takes the place of the old one."))) return;
  decide();
  showView();
});
control("key-cancel", HTMLButtonElement).addEventListener("click", () => control("key-dialog", HTMLDialogElement).close());

addEventListener("hashchange", showView);
document.addEventListener("visibilitychange", showView);
showView();
openExample("paper.json", true);
