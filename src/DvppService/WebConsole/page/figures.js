// The key figures of an answer, its use of each limit, and its warnings.

import { make } from "./dom.js";
import { atLeast, figure, percent, symbol } from "./units.js";

/** @type {[Metric, string, string][]} */
const metrics = [["rocof", "RoCoF", "Hz/s"], ["nadir", "Peak deviation", "Hz"], ["steadyState", "Settled deviation", "Hz"]];

/** @param {string} label @param {string} value @param {string} [unit] @param {...HTMLElement} below */
export const tile = (label, value, unit, ...below) =>
  make("div", {}, make("dt", {}, label), make("dd", {}, make("b", {}, value), " ", make("span", { class: "unit" }, unit), ...below));

/** @param {Figures} answer @param {Setting | null | undefined} setting @param {(value: number) => string} write For the setting. */
export function figuresOf({ units, cost, reserves, risk, worstCase }, setting, write) {
  const power = symbol("{power}", units);
  return [
    make(
      "dl", { class: "tiles" },
      setting && tile("Inertia H", write(setting.inertia), symbol("{inertia}", units)),
      setting && tile("Damping D", write(setting.damping), symbol("{damping}", units)),
      reserves && tile("Reserve up", atLeast(reserves.up), power),
      reserves && tile("Reserve down", atLeast(reserves.down), power),
      typeof cost === "number" && tile("Cost", figure(cost)),
      risk && tile(risk.exact ? "Breach risk" : "Breach risk, sampled", percent(risk.breachProbability), "%")),
    worstCase && make("dl", { class: "tiles gauges" }, ...metrics.map(([metric, label, unit]) => gauge(label, worstCase[metric], unit))),
  ];
}

/** @param {string} label @param {Extreme} extreme @param {string} unit */
function gauge(label, { value, limit, side, binding, withinLimit }, unit) {
  const [state, words] = !withinLimit ? ["past", "Past its limit"] : binding ? ["binding", "At its limit"] : ["within", "Within its limit"];
  const sides = unit === "Hz" ? { under: "below nominal", over: "above nominal" } : { under: "falling", over: "rising" };
  const used = make("span");
  used.style.width = `${100 * Math.min(1, (value ?? Infinity) / limit)}%`;
  const element = tile(
    `${label}, worst`, value === null ? "No bound" : figure(value), value === null ? "" : `${unit} ${sides[side]}`,
    make("div", { class: "gauge" }, used), make("small", {}, `${words} of ${limit} ${unit}`));
  element.dataset.use = state;
  return element;
}

/** @param {Warning[] | undefined} warnings */
export const warningsOf = (warnings) =>
  !!warnings?.length && make("ul", { class: "warnings", "aria-label": "Warnings" }, ...warnings.map(({ message }) => make("li", {}, message)));
