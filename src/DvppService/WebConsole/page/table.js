// The forecast or the fleet, as a table to edit.

import { button, fill, heading, make, part } from "./dom.js";
import { editor, markControl } from "./form.js";
import { notify, undoing } from "./notice.js";
import { Pager } from "./pager.js";
import { currentStudy, isObject, listAt, setValue, valueAt } from "./study.js";
import { counted, symbol } from "./units.js";

/** @import { List } from "./fields.js" */

/** A column grows to show its values whole, up to this many letters. */
const widestCell = 24;

export class Table {
  #table = make("table", { class: "editable" });
  #count = make("span", { class: "hint" });
  #all = make("input", { type: "checkbox" });
  /** @type {Faults} */
  #faults = {};
  /** @type {{ path: string, row: HTMLElement, note: HTMLElement }[]} */
  #rows = [];

  /** @param {List} list */
  constructor(list) {
    this.list = list;
    this.hasIds = list.columns.some((column) => column.path === "id");
    this.pager = new Pager(list.noun, () => this.render(), this.hasIds);
    this.adder = button(`Add ${list.noun}`, () => this.#add());
    this.#all.addEventListener("change", () => this.render());
    this.#table.setAttribute("aria-label", `${list.noun}s`);
    this.#table.addEventListener("keydown", (event) => this.#move(event));
    fill(
      part(list.id), this.pager.element, make("div", { class: "scroll" }, this.#table),
      make("div", { class: "bar" }, this.adder, list.columns.some((column) => column.isExtra) && make("label", {}, this.#all, " All columns"), this.#count));
  }

  render() {
    const { path, noun } = this.list;
    const [entries, units] = [listAt(path), valueAt("units")];
    const columns = this.list.columns.filter((column) =>
      !column.isExtra || this.#all.checked || entries.some((entry) => isObject(entry) && column.path in entry));
    const body = make("tbody");
    this.#rows = this.pager.choose(entries.map((entry) => (isObject(entry) ? String(entry.id ?? "") : ""))).map((position) => {
      const [rowPath, name] = [`${path}[${position}]`, `${noun} ${position}`];
      const cells = columns.map((column) => {
        const input = editor(column, `${rowPath}.${column.path}`, { valueAt, setValue });
        input.setAttribute("aria-label", `${column.label}${column.unit ? ` (${symbol(column.unit, units)})` : ""}, ${name}`);
        if (input instanceof HTMLInputElement) input.style.setProperty("--letters", String(Math.min(input.value.length, widestCell)));
        return make("td", {}, input);
      });
      const remover = button("×", () => this.#remove(position), { class: "quiet", "aria-label": `Remove ${name}`, title: "Remove" });
      const row = make("tr", {}, make("th", { scope: "row" }, String(position)), ...cells, make("td", {}, remover));
      const note = make("p", { class: "fault", id: `${rowPath}-fault` });
      body.append(row, make("tr", { class: "note" }, make("td", { colspan: String(columns.length + 2) }, note)));
      return { path: rowPath, row, note };
    });
    const headings = columns.map((column) => heading(column.label, symbol(column.unit ?? "", units)));
    fill(this.#table, make("thead", {}, make("tr", {}, heading("#"), ...headings, make("td"))), body);
    this.#table.hidden = entries.length === 0;
    this.#count.textContent = counted(entries.length, noun);
    this.showFaults(this.#faults);
  }

  /** @param {Faults} faults */
  showFaults(faults) {
    this.#faults = faults;
    for (const { path, row, note } of this.#rows) {
      note.textContent = Object.entries(faults)
        .filter(([at]) => at === path || at.startsWith(`${path}.`))
        .map(([at, messages]) => (at === path ? "" : `${this.#labelOf(at.slice(path.length + 1))}: `) + messages.join(" "))
        .join(" ");
      note.closest("tr")?.toggleAttribute("hidden", note.textContent === "");
      row.querySelectorAll("input").forEach((input) => markControl(input, note, (input.dataset.path ?? "") in faults));
    }
  }

  /** @param {string} path */
  find(path) {
    const [, list, position, name] = /^(.*?)\[(\d+)\](?:\.(.*))?$/.exec(path) ?? [];
    if (list !== this.list.path || (name && !this.list.columns.some((column) => column.path === name))) return undefined;
    return {
      label: `${this.list.noun} ${position}${name ? `, ${this.#labelOf(name)}` : ""}`.replace(/^./, (first) => first.toUpperCase()),
      focus: () => this.#focus(Number(position), name),
    };
  }

  /** @param {string} name */
  #labelOf(name) {
    return this.list.columns.find((column) => column.path === name)?.label ?? name;
  }

  /** @param {number} position @param {string} [name] The column, by default the first. */
  #focus(position, name = this.list.columns[0]?.path) {
    const path = `${this.list.path}[${position}].${name}`;
    const input = () => [...this.#table.querySelectorAll("input")].find((cell) => cell.dataset.path === path);
    if (!input()) {
      this.pager.turnTo(position);
      this.render();
    }
    (input() ?? this.adder).focus();
  }

  #add() {
    const entries = [...listAt(this.list.path), {}];
    setValue(this.list.path, entries);
    this.render();
    this.#focus(entries.length - 1);
  }

  /** @param {number} position */
  #remove(position) {
    const [undo, entries] = [undoing(currentStudy()), listAt(this.list.path).toSpliced(position, 1)];
    setValue(this.list.path, this.hasIds && entries.length === 0 ? undefined : entries);
    this.#faults = {};
    this.render();
    (this.#rows.find(({ path }) => path === `${this.list.path}[${position}]`)?.row.querySelector("input") ?? this.adder).focus();
    notify("done", `Removed ${this.list.noun} ${position}. `, undo);
  }

  /** Up, down and Enter keep to the column, as in a spreadsheet. @param {KeyboardEvent} event */
  #move(event) {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
    const cell = event.target instanceof HTMLInputElement ? event.target.closest("td") : null;
    if (!step || !cell) return;
    event.preventDefault();
    const next = this.#rows[this.#rows.findIndex(({ row }) => row.contains(cell)) + step];
    const input = next?.row.children[cell.cellIndex]?.querySelector("input");
    input?.focus();
    input?.select();
  }
}
