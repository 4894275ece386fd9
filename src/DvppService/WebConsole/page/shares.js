// Each resource's share, as a table.

import { fill, heading, make, part } from "./dom.js";
import { Pager } from "./pager.js";
import { figure, symbol } from "./units.js";

/** @type {[Exclude<keyof Allocation, "id">, string, string][]} */
const columns = [
  ["inertia", "Inertia", "{inertia}"],
  ["damping", "Damping", "{damping}"],
  ["reserveUp", "Reserve up", "{power}"],
  ["freeUp", "Free up", "{power}"],
  ["reserveDown", "Reserve down", "{power}"],
  ["freeDown", "Free down", "{power}"],
  ["cost", "Cost", ""],
];

/** A resource that is full keeps this sliver of its reserve as the solver's margin. It is not headroom to trade. */
const margin = 1e-5;

const table = make("table", { "aria-label": "shares" });
const pager = new Pager("share", render, true);
fill(part("shares"), pager.element, make("div", { class: "scroll", tabindex: "0", role: "group", "aria-label": "Shares" }, table));

/** @type {Answer | undefined} */
let shown;

/** @param {Answer | undefined} answer */
export function showShares(answer) {
  shown = answer;
  render();
}

/** @param {Allocation} share @param {Exclude<keyof Allocation, "id">} name */
function amountOf(share, name) {
  const held = name === "freeUp" ? share.reserveUp : name === "freeDown" ? share.reserveDown : 0;
  return Math.abs(share[name] ?? Infinity) < margin * held ? 0 : share[name];
}

function render() {
  const all = shown?.allocations ?? [];
  const rows = pager.choose(all.map(({ id }) => id)).flatMap((position) => all[position] ?? []);
  fill(
    table,
    make("thead", {}, make("tr", {}, heading("Resource"), ...columns.map(([, label, unit]) => heading(label, symbol(unit, shown?.units))))),
    make("tbody", {}, ...rows.map((share) =>
      make("tr", {}, make("th", { scope: "row" }, share.id), ...columns.map(([name]) => make("td", {}, figure(amountOf(share, name))))))));
}
