// Estimates the grid from a recording whenever the file or a parameter changes, and hands the estimate to the study.

import { ask, Newest, pause } from "./api.js";
import { Chart } from "./chart.js";
import { button, download, fill, make, part } from "./dom.js";
import { csvFields, extra, gridParameters } from "./fields.js";
import { tile, warningsOf } from "./figures.js";
import { adopt } from "./files.js";
import { Form, Parameters } from "./form.js";
import { notify } from "./notice.js";
import { currentStudy, isObject, onChange, valueAt } from "./study.js";
import { figure, percent, symbol } from "./units.js";
import { reasonOf, showVerdict } from "./verdict.js";

/** @import { Child } from "./dom.js" */
/** @import { Verdict } from "./verdict.js" */

const typingMs = 500;

const parameters = new Parameters(() => estimate(typingMs));
const forms = [
  new Form(part("event-fields"), [
    { path: "power", label: "Step of power", unit: "{power}" },
    { path: "units", label: "Units", choices: { perUnit: "Per unit", physical: "Physical, MW" } },
    { path: "nominalFrequencyHz", label: "Nominal frequency", unit: "Hz" },
    { path: "durationS", label: "Fit after the onset", unit: "s", blank: "up to 60" },
    { path: "plantInertia", label: "Plant's own inertia", unit: "{inertia}", blank: "0" },
    { path: "plantDamping", label: "Plant's own damping", unit: "{damping}", blank: "0" },
    ...extra(
      ...gridParameters.map((field) => ({ ...field, label: `Known ${field.label.toLowerCase()}` })),
      { path: "steps", label: "Or steps, time:power", unit: "s:{power}", isText: true },
      { path: "onsetS", label: "Onset", unit: "s" },
      { path: "fromS", label: "Look from", unit: "s" },
      { path: "toS", label: "Look until", unit: "s" },
      { path: "from", label: "Or from time of day", isText: true, blank: "hh:mm:ss" },
      { path: "to", label: "Or until time of day", isText: true, blank: "hh:mm:ss" },
    ),
  ], parameters),
  new Form(part("file-fields"), [
    { path: "column", label: "Frequency column", isText: true, blank: "the first" },
    { path: "timeColumn", label: "Time column", isText: true, blank: "from the file" },
    { path: "frequencyUnit", label: "Frequency unit", choices: {
      "": "From the file", hz: "Hz", millihertz: "mHz", perUnit: "p.u.",
      deviationHz: "Deviation, Hz", deviationMillihertz: "Deviation, mHz", deviationPerUnit: "Deviation, p.u.",
    } },
    { path: "timeUnit", label: "Time unit", choices: { "": "From the file", s: "s", ms: "ms", us: "µs", ns: "ns", min: "min", h: "h", days: "days" } },
    ...csvFields,
  ], parameters),
];

const requests = new Newest();
const fit = new Chart("fit");
/** @type {File | undefined} */
let recording;

/** An estimate is not worth more than three digits. @param {number | undefined} value */
const rough = (value) => figure(value && Number(value.toPrecision(3)));

/** To six digits, which a field can show whole. @param {Draft} grid @returns {Draft} */
const shortened = (grid) => JSON.parse(JSON.stringify(grid, (_, value) => (typeof value === "number" ? Number(value.toPrecision(6)) : value)));

const hasStep = () => (parameters.valueAt("power") ?? parameters.valueAt("steps")) !== undefined;

// The event follows the study until it has a size, whose meaning must then not change.
onChange(() => {
  if (!hasStep()) preset({ units: valueAt("units"), nominalFrequencyHz: valueAt("grid.nominalFrequencyHz") });
});

/** @param {Draft} values */
function preset(values) {
  for (const [name, value] of Object.entries(values)) parameters.setValue(name, value);
  for (const form of forms) {
    form.render();
    form.showUnits(parameters.valueAt("units"));
  }
}

async function openExample() {
  const { text, problem } = await ask("console/recording.csv", requests.restart());
  if (problem) return notify("failed", `The example was not loaded. ${reasonOf(problem)}`);
  preset({ units: "physical", nominalFrequencyHz: 50, power: -1000 });
  openRecording(new File([text], "made-up-loss.csv"));
}

/** @param {File} file */
export function openRecording(file) {
  recording = file;
  part("recording-name").textContent = file.name;
  estimate(0);
}

/** @param {number} delayMs */
async function estimate(delayMs) {
  const signal = requests.restart();
  forms.forEach((form) => form.showUnits(parameters.valueAt("units")));
  fit.clear();
  if (!recording || !hasStep()) {
    const text = "The grid's inertia, damping and governors are fitted to a recording of an event whose size is known.";
    const idle = recording
      ? { title: "Give the step of power that caused the event." }
      : { title: "No recording yet.", more: button("Try a made-up recording", openExample) };
    return present({ tone: "none", text, ...idle }, {});
  }

  present({ tone: "pending", title: "Fitting…" }, {});
  await pause(delayMs, signal);
  const [route, body] = [`v1/estimates?${new URLSearchParams(parameters.entries())}`, new Blob([recording], { type: "text/csv" })];
  const { text, problem } = await ask(route, signal, { body });
  if (problem) {
    const more = !problem.errors && problem.status !== 422 && button("Try again", () => estimate(0));
    const verdict = { title: problem.status === 422 ? "This recording gives no estimate." : "Not estimated.", text: reasonOf(problem), more };
    return present({ tone: problem.status === 422 ? "bad" : "none", ...verdict }, problem.errors ?? {}, warningsOf(problem.warnings));
  }

  /** @type {Estimate} */
  const answer = JSON.parse(text);
  present(verdictOn(answer), {}, ...figuresOn(answer), warningsOf(answer.warnings), actionsOn(answer, text));
  fit.draw(`${route}&format=svg`, body);
}

/** @param {Verdict} verdict @param {Faults} faults @param {...Child} summary */
function present(verdict, faults, ...summary) {
  showVerdict(part("estimate-verdict"), verdict);
  forms.forEach((form) => form.showFaults(faults));
  fill(part("estimate"), ...summary);
}

/** @param {Estimate} answer @returns {Verdict} */
function verdictOn({ units, grid, intervals, confidence, warnings }) {
  const unit = symbol("{inertia}", units);
  return {
    tone: warnings.length > 0 ? "caution" : "good",
    title: `The grid's inertia was about ${rough(grid.inertia)} ${unit}.`,
    text: `With ${percent(confidence)}\u00a0% confidence it lay between ${rough(intervals.inertia?.min)} and ${rough(intervals.inertia?.max)} ${unit}, without the plant.`,
  };
}

/** @param {Estimate} answer */
function figuresOn({ units, grid, intervals, observed, fit: { rmsErrorHz } }) {
  return [
    make("dl", { class: "tiles" }, ...gridParameters.map(({ path, label, unit = "" }) =>
      tile(label, rough(grid[path]), symbol(unit, units), make("small", {}, `${rough(intervals[path]?.min)} to ${rough(intervals[path]?.max)}`)))),
    make(
      "dl", { class: "tiles" },
      tile("Onset", observed.onsetTimeOfDay ?? figure(observed.onsetS), observed.onsetTimeOfDay ? "" : "s"),
      tile("Peak deviation", figure(observed.nadirHz), "Hz"),
      tile(`RoCoF over ${figure(observed.rocofWindowS)} s`, figure(observed.rocofHzPerS), "Hz/s"),
      tile("RMS error", figure(1000 * rmsErrorHz), "mHz")),
  ];
}

/** @param {Estimate} answer @param {string} text */
function actionsOn(answer, text) {
  const [withIntervals, refusal] = [make("input", { type: "checkbox", checked: "" }), make("p", { class: "fault", role: "alert" })];
  const use = () => {
    const study = currentStudy();
    if (study.units !== answer.units) {
      refusal.textContent = `Not adopted: the study is in ${symbol("{power}", study.units)} and the estimate in ${symbol("{power}", answer.units)}. Give both the same units.`;
      return;
    }

    // The fit already holds whatever reheat and restoration did, so only the present offset carries over.
    const { initialDeviationHz, reheatFraction, restorationTimeS } = isObject(study.grid) ? study.grid : {};
    const grid = shortened({ ...answer.grid, intervals: withIntervals.checked ? answer.intervals : undefined });
    const dropped = reheatFraction || restorationTimeS ? " Reheat and restoration are cleared, as the fit has neither." : "";
    refusal.textContent = "";
    adopt({ ...study, grid: initialDeviationHz ? { ...grid, initialDeviationHz } : grid }, `Adopted the grid estimated from ${recording?.name}.${dropped}`);
    location.hash = "study";
  };
  return make(
    "div", { class: "bar" }, button("Adopt this grid", use, { class: "primary" }), make("label", {}, withIntervals, " Decide over its intervals"),
    button("Download estimate", () => download("estimate.json", text)), refusal);
}
