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

function render() {
  const all = shown?.allocations ?? [];
  const rows = pager.choose(all.map(({ id }) => id)).flatMap((position) => all[position] ?? []);
  fill(
    table,
    make("thead", {}, make("tr", {}, heading("Resource"), ...columns.map(([, label, unit]) => heading(label, symbol(unit, shown?.units))))),
    make("tbody", {}, ...rows.map((share) =>
      make("tr", {}, make("th", { scope: "row" }, share.id), ...columns.map(([name]) => make("td", {}, figure(share[name])))))));
}
