// A verdict in plain sentences, and the banner that carries it.

import { fill, make } from "./dom.js";
import { atLeast, inWords, percent } from "./units.js";

/** @import { Child } from "./dom.js" */
/** @typedef {"good" | "caution" | "bad" | "none" | "pending"} Tone */
/** @typedef {{ tone: Tone, title: string, text?: string, more?: Child }} Verdict */

/** The banner is a live region, so what has not changed is left alone. @param {HTMLElement} banner @param {Verdict} verdict */
export function showVerdict(banner, { tone, title, text, more }) {
  const next = make("div", {}, make("h2", {}, title), text && make("p", {}, text), more);
  banner.dataset.tone = tone;
  if (more || banner.textContent !== next.textContent) fill(banner, next);
}

/** @param {Problem} problem */
export const reasonOf = (problem) => problem.detail ?? problem.title ?? `The service answered with status ${problem.status}.`;

/** @param {Decision} decision @param {Draft} study @returns {Verdict} */
export function onDecision(decision, study) {
  return secure(decision, study, `The plant needs ${inWords(decision.requirement, decision.units, atLeast)}`);
}

/** @param {Assessment} assessment @param {Draft} study @returns {Verdict} */
export function onAssessment(assessment, study) {
  const subject = `You chose ${inWords(assessment.setting, assessment.units, String)}`;
  return assessment.secure
    ? secure(assessment, study, subject)
    : { tone: "bad", title: "This setting is not secure.", text: `${subject.replace(/\.?$/, ".")} ${assessment.verdict.replace(/^Not secure[^.]*\. /, "")}` };
}

/** "Secure" never stands alone: its condition and its risk go with it. @param {Answer} answer @param {Draft} study @param {string} subject @returns {Verdict} */
function secure(answer, study, subject) {
  const title = {
    allOccur: "Secure if every forecast disturbance occurs.",
    anySubset: "Secure whichever forecast disturbances occur.",
    riskBased: `Secure within the accepted risk of ${percent(Number(study.acceptedRisk))}\u00a0%.`,
  }[answer.policy];
  const delivery = answer.allocations?.length ? ", which the fleet can deliver." : "; no fleet was given to deliver them.";
  const caveat = riskOf(answer.risk) || (answer.warnings.length > 0 ? `Read the ${answer.warnings.length > 1 ? "warnings" : "warning"} before you act on it.` : "");
  return { tone: caveat ? "caution" : "good", title, text: `${subject}${delivery} ${caveat}` };
}

/** @param {Risk | undefined} risk @returns {string} Empty where there is none. */
export function riskOf(risk) {
  const bound = risk?.exact ? risk.breachProbability : (risk?.upperBound ?? 0);
  if (bound === 0) return "";
  return `With a probability of ${risk?.exact ? "" : "up to "}${percent(bound)}\u00a0%, the disturbances that do occur can be timed to break a limit.`;
}
