// The page is whole without this: it only adds the copy button and marks the current stage.
"use strict";

/** @returns {void} */
function markCurrentStage() {
  for (const link of document.querySelectorAll("nav a")) {
    if (link.getAttribute("href") === location.hash) link.setAttribute("aria-current", "true");
    else link.removeAttribute("aria-current");
  }
}

/**
 * @param {HTMLElement} button
 * @param {HTMLTextAreaElement} result
 * @returns {Promise<void>}
 */
async function copy(button, result) {
  try {
    await navigator.clipboard.writeText(result.value);
    button.textContent = "Copied";
  } catch {
    result.closest("details")?.setAttribute("open", "");
    result.select();
    button.textContent = "Selected below: copy it with the keyboard";
  }
}

addEventListener("hashchange", markCurrentStage);
markCurrentStage();
const copyButton = document.getElementById("copy");
const resultText = document.querySelector("textarea");
if (copyButton && resultText) {
  copyButton.hidden = false;
  copyButton.addEventListener("click", () => copy(copyButton, resultText));
}
