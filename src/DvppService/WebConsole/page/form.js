// Labelled controls with their units and faults.

import { fill, make } from "./dom.js";
import { readNumber, symbol } from "./units.js";

/** @import { Field } from "./fields.js" */
/** @typedef {{ valueAt(path: string): unknown, setValue(path: string, value: unknown): void }} Store */

/** @param {Field} field @param {string} path @param {Store} store */
export function editor(field, path, store) {
  const value = store.valueAt(path);
  const text = value === undefined || value === null ? "" : typeof value === "object" ? JSON.stringify(value) : String(value);
  const element = field.choices
    ? selector(field.choices, text || (field.blank ?? ""))
    : make("input", { class: field.isText ? "text" : "number", value: text, placeholder: field.blank, autocomplete: "off", spellcheck: "false" });
  element.dataset.path = path;
  element.addEventListener("input", () =>
    store.setValue(path, field.isText || field.choices ? element.value || undefined : readNumber(element.value)));
  return element;
}

/** A value that is none of the choices is shown as it is. @param {Record<string, string>} choices @param {string} value */
function selector(choices, value) {
  const all = Object.hasOwn(choices, value) ? choices : { [value]: value, ...choices };
  const element = make("select", {}, ...Object.entries(all).map(([name, words]) => make("option", { value: name }, words)));
  element.value = value;
  return element;
}

/** @param {Element} element @param {HTMLElement} note Where its fault is written. @param {boolean} isFaulty */
export function markControl(element, note, isFaulty) {
  element.setAttribute("aria-invalid", String(isFaulty));
  if (isFaulty) element.setAttribute("aria-describedby", note.id);
  else element.removeAttribute("aria-describedby");
}

export class Form {
  /** @type {{ field: Field, element: HTMLElement, unit: HTMLElement, note: HTMLElement }[]} */
  #shown = [];

  /** @param {HTMLElement} place @param {Field[]} fields @param {Store} store */
  constructor(place, fields, store) {
    this.place = place;
    this.fields = fields;
    this.store = store;
  }

  render() {
    this.#shown = [];
    const [usual, extras] = [this.fields.filter((field) => !field.isExtra), this.fields.filter((field) => field.isExtra)];
    const isOpen = this.place.querySelector("details")?.open;
    const used = extras.filter((field) => (this.store.valueAt(field.path) ?? null) !== null).map((field) => field.label.replace(/, (least|most)$/, " range"));
    fill(this.place, this.#row(usual), extras.length > 0 && make(
      "details", { open: isOpen ? "" : undefined },
      make("summary", {}, "More", make("span", { class: "closed-only" }, used.length > 0 && ` · in use: ${[...new Set(used)].join(", ")}`)),
      this.#row(extras)));
  }

  /** @param {unknown} units */
  showUnits(units) {
    for (const { field, unit } of this.#shown) unit.textContent = symbol(field.unit ?? "", units);
  }

  /** @param {Faults} faults */
  showFaults(faults) {
    for (const { field, element, note } of this.#shown) {
      note.textContent = faults[field.path]?.join(" ") ?? "";
      markControl(element, note, field.path in faults);
      if (field.path in faults) element.closest("details")?.setAttribute("open", "");
    }
  }

  /** @param {string} path @returns {{ label: string, focus: () => void } | undefined} */
  find(path) {
    const shown = this.#shown.find(({ field }) => field.path === path);
    const section = this.place.closest("section")?.querySelector("h2")?.textContent;
    return shown && { label: `${section}, ${shown.field.label}`, focus: () => {
      shown.element.closest("details")?.setAttribute("open", "");
      shown.element.focus();
    } };
  }

  /** @param {Field[]} fields */
  #row(fields) {
    return make("div", { class: "fields" }, ...fields.map((field) => {
      const id = `${this.place.id}-${field.path}`;
      const [element, unit, note] = [editor(field, field.path, this.store), make("span", { class: "unit" }), make("p", { class: "fault", id: `${id}-fault` })];
      element.id = id;
      this.#shown.push({ field, element, unit, note });
      return make("div", { class: "field" }, make("label", { for: id }, make("span", {}, field.label), " ", unit), element, note);
    }));
  }
}

/** Holds the values of a form that are sent as parameters of a request. */
export class Parameters {
  /** @type {Map<string, unknown>} */
  #values = new Map();

  /** @param {() => void} [changed] */
  constructor(changed) {
    this.changed = changed;
  }

  /** @param {string} name */
  valueAt(name) {
    return this.#values.get(name);
  }

  /** @param {string} name @param {unknown} value */
  setValue(name, value) {
    if (value === undefined) this.#values.delete(name);
    else this.#values.set(name, value);
    this.changed?.();
  }

  /** @returns {[string, string][]} */
  entries() {
    return [...this.#values].map(([name, value]) => [name, String(value)]);
  }
}
