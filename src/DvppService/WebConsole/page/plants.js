// A plant's status and history. The status is asked for again and again, and is withdrawn as soon as that fails.

import { ask, Newest, pause } from "./api.js";
import { button, control, fill, heading, make, part } from "./dom.js";
import { figuresOf, warningsOf } from "./figures.js";
import { adopt } from "./files.js";
import { notify } from "./notice.js";
import { atLeast, clock, counted, figure, symbol } from "./units.js";
import { reasonOf, riskOf, showVerdict } from "./verdict.js";

/** @import { Verdict } from "./verdict.js" */

const pollMs = 3000;
/** A status that takes longer than this is no longer one to act on. */
const timeoutMs = 10_000;
const historyRows = 15;

/** @type {Verdict} */
const unknown = { tone: "none", title: "Status unknown." };

/** @type {Record<string, Verdict>} */
const states = {
  secure: { tone: "good", title: "Secure: the standing decision holds." },
  degraded: { tone: "caution", title: "Degraded: secure, but not as decided." },
  insecure: { tone: "bad", title: "Not secure: the standing decision does not hold." },
};

const [watch, paging, opening] = [new Newest(), new Newest(), new Newest()];
const picker = control("plant", HTMLSelectElement);
const [newest, older] = [control("newest", HTMLButtonElement), control("older", HTMLButtonElement)];
const banner = part("plant-verdict");
const firstPage = `?limit=${historyRows}`;

/** The page of history that is shown, the query for the one after it, and the reply that the table was made from. */
let [page, nextPage, shownHistory] = [firstPage, "", ""];
let isPaging = false;

const plantRoute = () => `v1/plants/${encodeURIComponent(picker.value)}`;

/** Only the query of a link is followed, so the key goes nowhere else. @param {string | null | undefined} link */
const queryOf = (link) => (link ? new URL(link, location.href).search : "");

picker.addEventListener("change", follow);
newest.addEventListener("click", () => showHistory(firstPage));
older.addEventListener("click", () => showHistory(nextPage));

export async function enterPlants() {
  const signal = withdraw({ tone: "pending", title: "Looking for plants…" });
  const [chosen, plants] = [picker.value, /** @type {PlantSummary[]} */ ([])];
  fill(picker);
  let query = "?includeRetired=true";
  do {
    const { text, problem } = await ask(`v1/plants${query}`, signal);
    if (problem) return showVerdict(banner, { tone: "none", title: "The plants could not be listed.", text: reasonOf(problem), more: button("Try again", enterPlants) });
    /** @type {Page<PlantSummary>} */
    const { items, next } = JSON.parse(text);
    plants.push(...items);
    query = queryOf(next);
  } while (query);

  plants.sort((a, b) => Number(Boolean(a.retiredAt)) - Number(Boolean(b.retiredAt)));
  fill(picker, ...plants.map(({ id, retiredAt }) => make("option", { value: id, selected: id === chosen ? "" : undefined }, id, retiredAt && " (retired)")));
  if (plants.length > 0) follow();
  else showVerdict(banner, { tone: "none", title: "There are no plants yet.", text: "PUT /v1/plants/{id} creates one; see the API docs." });
}

export function leavePlants() {
  withdraw({ tone: "pending", title: "Checking…" });
}

/** @param {Verdict} verdict */
function withdraw(verdict) {
  paging.restart();
  opening.restart();
  [page, shownHistory, isPaging] = [firstPage, "", false];
  part("history-section").hidden = true;
  showStatus(verdict);
  return watch.restart();
}

async function follow() {
  const signal = withdraw({ tone: "pending", title: "Checking…" });
  for (;;) {
    const { text, problem } = await ask(`${plantRoute()}/status`, signal, { timeoutMs, refused: () => showStatus(unknown) });
    if (problem?.status === 401) return showStatus({ ...unknown, text: reasonOf(problem), more: button("Try again", follow) });
    if (problem) {
      showStatus({ ...unknown, text: reasonOf(problem) });
    } else {
      /** @type {PlantStatus} */
      const status = JSON.parse(text);
      showStatus(verdictOn(status), status);
    }
    if (page === firstPage && !isPaging && problem?.status !== 0) showHistory(page);
    await pause(pollMs, signal);
  }
}

/** @param {PlantStatus} status @returns {Verdict} */
function verdictOn(status) {
  const { tone, title } = states[status.state] ?? unknown;
  const risk = status.state === "insecure" ? "" : riskOf(status.risk);
  const [first, ...others] = status.reasons;
  const text = [first?.message, others.length > 0 && `${counted(status.reasons.length, "reason")} are listed below.`, risk].filter(Boolean).join(" ");
  return { tone: tone === "good" && (risk || status.warnings.length > 0) ? "caution" : tone, title, text };
}

/** @param {Verdict} verdict @param {PlantStatus} [status] */
function showStatus(verdict, status) {
  showVerdict(banner, verdict);
  const standing = status?.decision ? `Decision ${status.decision.number} of ${clock(status.decision.decidedAt)}. ` : "";
  fill(part("plant-checked"), status && `${standing}Checked ${clock(status.checkedAt)}.`);
  fill(part("plant-summary"), ...(status ? [...figuresOf(status, status.delivered, figure), warningsOf(status.warnings)] : []));

  // Left alone while it is the same, so that it keeps its place when scrolled.
  const reasons = make("ul", {}, ...(status?.reasons ?? []).map(({ message }) => make("li", {}, message)));
  if (part("reasons").textContent !== reasons.textContent) fill(part("reasons"), reasons);
  part("reasons-section").hidden = reasons.children.length < 2;
}

/** @param {string} query */
async function showHistory(query) {
  [page, isPaging] = [query, true];
  const { text, problem } = await ask(`${plantRoute()}/decisions${query}`, paging.restart(), { timeoutMs });
  isPaging = false;
  if (!problem && text === shownHistory) return;
  /** @type {Page<RecordSummary>} */
  const { items, next } = problem ? { items: [] } : JSON.parse(text);
  [shownHistory, nextPage] = [text, queryOf(next)];
  [newest.disabled, older.disabled] = [page === firstPage, !nextPage];
  part("history-section").hidden = false;
  const headings = ["No.", "Decided", "By", "Inertia", "Damping", "Cost", "Outcome", "Input"].map((label) => heading(label));
  fill(part("history"), items.length === 0
    ? make("p", { class: "hint" }, problem ? reasonOf(problem) : "No decision has been taken yet.")
    : make("table", { "aria-label": "decisions" }, make("thead", {}, make("tr", {}, ...headings)), make("tbody", {}, ...items.map(rowOf))));
}

/** @param {RecordSummary} record */
function rowOf({ id, number, decidedAt, caller, units, requirement, cost, problem, warnings }) {
  /** @param {keyof Setting} name */
  const amount = (name) => (requirement ? `${atLeast(requirement[name])} ${symbol(`{${name}}`, units)}` : "–");
  const notes = [...(problem ? [reasonOf(problem)] : []), ...warnings.map(({ message }) => message)];
  const outcome = problem ? "Refused" : notes.length > 0 ? "Decided, with warnings" : "Decided";
  return make(
    "tr", {}, make("th", { scope: "row" }, String(number)),
    ...[clock(decidedAt), caller, amount("inertia"), amount("damping"), figure(cost)].map((text) => make("td", {}, text)),
    make("td", { class: problem ? "words refused" : "words" }, notes.length > 0 ? make("details", {}, make("summary", {}, outcome), notes.join(" ")) : outcome),
    make("td", {}, button("Open", () => openInput(id, number), { class: "link", "aria-label": `Open the input of decision ${number} as the study` })));
}

/** @param {string} id @param {number} number */
async function openInput(id, number) {
  const { text, problem } = await ask(`${plantRoute()}/decisions/${encodeURIComponent(id)}`, opening.restart());
  /** @type {Draft | undefined} */
  const input = problem ? undefined : JSON.parse(text).input;
  if (!input) return notify("failed", `Decision ${number} was not opened. ${problem ? reasonOf(problem) : "It has no input."}`);
  adopt(input, `Loaded the input of decision ${number} of ${picker.value}. Changing it does not change the plant.`);
  location.hash = "study";
}
