// The API key: asked for when the service wants one, and kept until the tab closes.

import { partsOf } from "./dom.js";

const STORAGE_NAME = "ceda-api-key";
const dialog = document.getElementById("key-dialog");
const forgetButton = document.getElementById("forget-key");
const { input, refused, cancel } = partsOf(dialog);
let answer = null;

export const currentKey = () => sessionStorage.getItem(STORAGE_NAME);

/** Whether the user gave another key. Requests that are refused together share one prompt. */
export function askForKey() {
  answer ??= new Promise((resolve) => {
    refused.hidden = currentKey() === null;
    input.value = dialog.returnValue = "";
    dialog.onclose = () => {
      const given = dialog.returnValue === "given";
      if (given) sessionStorage.setItem(STORAGE_NAME, input.value.trim());
      forgetButton.hidden = currentKey() === null;
      answer = null;
      resolve(given);
    };
    dialog.showModal();
  });
  return answer;
}

cancel.onclick = () => dialog.close();
forgetButton.hidden = currentKey() === null;
forgetButton.onclick = () => {
  sessionStorage.removeItem(STORAGE_NAME);
  location.reload();
};
