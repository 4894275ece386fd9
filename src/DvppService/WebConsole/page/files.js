// Loading a study, a fleet or a forecast. The service reads every file, so it means here what it means to the API.

import { ask, Newest } from "./api.js";
import { button, make } from "./dom.js";
import { csvFields } from "./fields.js";
import { Form, Parameters } from "./form.js";
import { notify, undoing } from "./notice.js";
import { currentStudy, isObject, onChange, replaceStudy } from "./study.js";
import { reasonOf } from "./verdict.js";

/** @typedef {"study" | "fleet" | "forecast"} Kind */

/** Enough to hold a title and the header. */
const openingBytes = 2048;

const requests = new Newest();
onChange(() => requests.restart());

/** @param {File} file @returns {Promise<Kind | "recording">} */
export async function kindOf(file) {
  const opening = await textOf(file.slice(0, openingBytes));
  if (/\.json$/i.test(file.name) || /^\s*\{/.test(opening)) return "study";
  if (/head[\W_]?room|(inertia|damping)[\W_]?cost/i.test(opening)) return "fleet";
  return /power|probability/i.test(opening) && !/freq|hz/i.test(opening) ? "forecast" : "recording";
}

/** @param {string} name A file of examples/. @param {boolean} [isFirst] There is no study yet to go back to. */
export async function openExample(name, isFirst = false) {
  const { text, problem } = await ask(`console/${name}`, requests.restart());
  if (problem) notify("failed", `The example was not loaded. ${reasonOf(problem)}`);
  else if (isFirst) replaceStudy(JSON.parse(text));
  else adopt(JSON.parse(text), "Loaded the example.");
}

/** Replaces the study, and offers to undo that. @param {Draft} study @param {string} message @param {Problem} [problem] */
export function adopt(study, message, problem) {
  const undo = undoing(currentStudy());
  replaceStudy(study, problem);
  notify(problem ? "failed" : "done", `${message} `, undo);
}

/** @param {Map<Kind, File>} files Read together, so a study may leave out what the others give. */
export async function openFiles(files, options = new Parameters()) {
  const signal = requests.restart();
  const [studyFile, names] = [files.get("study"), [...files.values()].map((file) => file.name).join(", ")];
  const base = studyFile ? parsed(await textOf(studyFile)) : currentStudy();
  const body = new FormData();
  if (!studyFile) body.set("study", JSON.stringify(base));
  for (const [name, value] of [...files, ...options.entries()]) body.set(name, value);

  const { text, problem } = await ask("v1/studies", signal, { body });
  const hasTables = files.has("fleet") || files.has("forecast");
  if (!problem) {
    /** @type {StudyReading} */
    const { study, warnings } = JSON.parse(text);
    const tables = { ...(files.has("fleet") && { resources: study.resources }), ...(files.has("forecast") && { forecast: study.forecast }) };
    const unused = warnings.filter(({ code }) => code === "unusedColumns").map(({ message }) => message);
    adopt({ ...(base ?? study), ...tables }, [`Loaded ${names}.`, ...unused].join(" "));
  } else if (base && problem.errors && !hasTables && !("$" in problem.errors)) {
    adopt(base, `Loaded ${names}, with faults.`, problem);
  } else {
    notify("failed", make("strong", {}, `Not loaded: ${names}. The study is unchanged.`), faultsOf(problem), hasTables && retrial(files, options));
  }
}

/** @param {Problem} problem */
function faultsOf(problem) {
  const lines = Object.entries(problem.errors ?? { $: [reasonOf(problem)] }).flatMap(([path, messages]) =>
    messages.map((message) => make("li", {}, path !== "$" && make("code", {}, `${path}: `), message)));
  return make("ul", {}, ...lines);
}

/** @param {Map<Kind, File>} files @param {Parameters} options */
function retrial(files, options) {
  const form = new Form(make("div", { id: "csv" }), [...csvFields, { path: "ignoreColumns", label: "Columns to ignore", isText: true }], options);
  form.render();
  return make("details", {}, make("summary", {}, "Say how to read the file"), form.place, button("Read again", () => openFiles(files, options)));
}

/** A number too large for JSON to write back would turn into null, which means "absent". As text it stays a fault. @param {string} text */
function parsed(text) {
  try {
    const value = JSON.parse(text, (_, field) => (typeof field === "number" && !Number.isFinite(field) ? String(field) : field));
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Empty where the file cannot be read, as with a folder. Sending it then fails, and says so. @param {Blob} file */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer().catch(() => new ArrayBuffer(0)));
  const [first, second] = bytes;
  const encoding = first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}
