// The API key or bearer token. It lives in this variable only: not in storage, a cookie or the address.

import { control, part } from "./dom.js";

const dialog = control("key-dialog", HTMLDialogElement);
const input = control("key", HTMLInputElement);

let key = "";
/** @type {Promise<boolean> | undefined} */
let asking;

export const currentKey = () => key;

/** Requests that are refused together share one question. @returns {Promise<boolean>} Whether a key was given. */
export function askForKey(reason = key ? "The service did not accept that key." : "This service needs a key.") {
  asking ??= new Promise((resolve) => {
    part("key-reason").textContent = reason;
    part("change-key").hidden = false;
    dialog.returnValue = "";
    dialog.addEventListener("close", () => {
      const isGiven = dialog.returnValue === "use";
      if (isGiven) key = input.value.trim();
      input.value = "";
      asking = undefined;
      resolve(isGiven);
    }, { once: true });
    dialog.showModal();
  });
  return asking;
}
