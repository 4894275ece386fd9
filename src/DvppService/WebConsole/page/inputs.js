// The study's forms and tables, kept in step with the study and its faults.

import { button, fill, make, part } from "./dom.js";
import { forms, lists } from "./fields.js";
import { Form } from "./form.js";
import { currentStudy, isObject, onChange, replaceStudy, setValue, valueAt } from "./study.js";
import { Table } from "./table.js";

const shownForms = Object.entries(forms).map(([id, fields]) => new Form(part(id), fields, { valueAt, setValue }));
const tables = lists.map((list) => new Table(list));
const editors = [...shownForms, ...tables];
const shownPaths = [...Object.values(forms).flat(), ...lists].map(({ path }) => path);

/** @type {unknown} */
let shownUnits;

onChange(({ isWhole }) => {
  const units = valueAt("units");
  if (isWhole) shownForms.forEach((form) => form.render());
  if (isWhole || units !== shownUnits) {
    shownUnits = units;
    shownForms.forEach((form) => form.showUnits(units));
    tables.forEach((table) => table.render());
  }
  if (isWhole) showFaults({});
  const kept = unshown(currentStudy(), "");
  fill(part("kept"), kept.length > 0 && `Also in the request, as loaded: ${kept.join(", ")}.`);
});

/** @param {Faults} faults */
export function showFaults(faults) {
  editors.forEach((editor) => editor.showFaults(faults));
}

/** Each fault with a way to its field or, where no form shows the field, a way to remove it. @param {Faults} faults */
export function listFaults(faults) {
  return make("ul", {}, ...Object.entries(faults).map(([path, messages]) => {
    const field = editors.map((editor) => editor.find(path)).find(Boolean);
    const isRemovable = !field && valueAt(path) !== undefined && !shownPaths.some((shown) => `${shown}.`.startsWith(`${path}.`));
    const remove = () => {
      setValue(path, undefined);
      replaceStudy(currentStudy());
    };
    return make(
      "li", {}, field ? button(field.label, field.focus, { class: "link" }) : make("code", {}, path), `: ${messages.join(" ")} `,
      isRemovable && button("Remove it", remove, { class: "link", "aria-label": `Remove ${path}` }));
  }));
}

/** The paths of the fields outside the tables that no form shows. @param {Draft} node @param {string} prefix @returns {string[]} */
function unshown(node, prefix) {
  return Object.entries(node).flatMap(([name, value]) => {
    const path = prefix + name;
    if (value === null || shownPaths.includes(path)) return [];
    return isObject(value) && shownPaths.some((shown) => shown.startsWith(`${path}.`)) ? unshown(value, `${path}.`) : [path];
  });
}
