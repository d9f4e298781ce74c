// All that the user has typed or chosen. The browser stores it, so that a reload loses nothing.

/** @import {Assignment, Case} from "./server.js" */

export const draft = {
  /** The name that command lines give the text. */
  name: "",
  text: "",
  /** The text as it was opened or last saved. */
  cleanText: "",
  /** The version of the file on disk, as the page last saw it. */
  version: "",
  /** @type {Assignment[]} */
  settings: [],
  /** @type {{id: string, hypothesis: string}[]} */
  switchedOff: [],
  period: 0,
  steps: 100,
  log: false,
  /** The two states of the phase plane. */
  plane: ["", ""],
  /** @type {Assignment[]} The swept parameters, each with its range. */
  sweep: [],
  /** @type {(Case & {when: string})[]} Unsaved texts that gave way to another, the newest first. */
  earlier: [],
};

let key = "";

/**
 * Takes up the draft that was stored under a key, and reports whether there was one. The tab's own comes first. The
 * copy that all tabs share serves once a tab has been closed, if it has unsaved text.
 * @param {string} storageKey
 */
export function restoreDraft(storageKey) {
  key = `verdict draft 1 ${storageKey}`;
  try {
    const own = sessionStorage.getItem(key);
    /** @type {typeof draft} */
    const stored = { ...draft, ...JSON.parse(own ?? localStorage.getItem(key) ?? "{}") };
    const wanted = own !== null || stored.text !== stored.cleanText;
    Object.assign(draft, wanted ? stored : { earlier: stored.earlier });
    return wanted;
  } catch {
    return false;
  }
}

/** Stores the draft. If the browser refuses, it is made to ask before it leaves unsaved text. */
export function storeDraft() {
  try {
    const json = JSON.stringify(draft);
    sessionStorage.setItem(key, json);
    localStorage.setItem(key, json);
    window.onbeforeunload = null;
  } catch {
    window.onbeforeunload = (event) => {
      if (draft.text !== draft.cleanText) event.preventDefault();
    };
  }
}
