// A place for one of the service's own charts.

import { ask, Newest } from "./api.js";
import { fill, make, part } from "./dom.js";
import { reasonOf } from "./verdict.js";

export class Chart {
  #requests = new Newest();

  /** @param {string} id */
  constructor(id) {
    this.place = part(id);
  }

  get isCurrent() {
    return this.place.dataset.state === "current";
  }

  /** The old picture fades and keeps its room, so that the page does not jump at each key. */
  outdate() {
    this.#show("outdated");
    return this.#requests.restart();
  }

  /** Takes the picture away, with the section around it. */
  clear() {
    this.#requests.restart();
    fill(this.place);
    this.#show("absent");
  }

  /** @param {string} route With `format=svg`. @param {string | Blob} body */
  async draw(route, body) {
    const { text, problem } = await ask(route, this.outdate(), { body });
    fill(this.place, problem
      ? make("p", { class: "hint" }, `No chart. ${reasonOf(problem)}`)
      : new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
    this.#show(problem ? "failed" : "current");
  }

  /** @param {"absent" | "outdated" | "current" | "failed"} state */
  #show(state) {
    this.place.dataset.state = state;
    this.place.setAttribute("aria-busy", String(state === "outdated"));
    this.place.firstElementChild?.setAttribute("aria-hidden", String(state === "outdated"));
    this.place.closest("section")?.toggleAttribute("hidden", state === "absent");
  }
}
