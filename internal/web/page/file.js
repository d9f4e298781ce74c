// Opening and saving. No text is dropped unasked: not the user's, and not a newer file on disk.

import { byId, download, make, problemText } from "./dom.js";
import { draft, restoreDraft, storeDraft } from "./draft.js";
import { ask } from "./server.js";

/** @import {Case, LibraryEntry, Opening} from "./server.js" */

/** How many unsaved texts the menu keeps. */
const mostEarlier = 10;

const menu = byId("library", HTMLSelectElement);
const question = byId("question", HTMLElement);

const withoutFolder = (/** @type {string} */ path) => path.replace(/^.*[\\/]/, "");

/**
 * Shows a message below the header, with a button for each answer.
 * @param {string} text
 * @param {Record<string, () => unknown>} [answers]
 */
export function tell(text, answers = { Close: () => {} }) {
  question.replaceChildren(make("span", {}, text), ...Object.entries(answers).map(([label, act]) => {
    const onclick = () => {
      question.hidden = true;
      act();
    };
    return make("button", { onclick }, label);
  }));
  question.hidden = false;
}

export class CaseFile {
  /** @type {LibraryEntry[]} */
  #library = [];
  #saving = false;

  /**
   * @param {Opening} opening
   * @param {(another: boolean) => void} replaced is told when the text is replaced, and whether by another case
   */
  constructor(opening, replaced) {
    this.opening = opening;
    this.replaced = replaced;
    // The address is new with each start, so only a file's draft outlives its server.
    if (!restoreDraft(opening.path || location.pathname)) {
      const { name, text, version, settings } = opening;
      Object.assign(draft, { name: name || "model.case", text, cleanText: text, version, settings });
    }
    byId("save", HTMLButtonElement).onclick = () => this.save();
    byId("report", HTMLButtonElement).onclick = () => this.#downloadReport();
    window.onfocus = () => this.compareWithDisk();
    this.#fillMenu();
    void ask("library", {}).then(({ result }) => {
      this.#library = result ?? [];
      this.#fillMenu();
      byId("examples", HTMLElement).append(...this.#library.filter((e) => !e.paper)
        .map((e) => make("button", { className: "quiet", onclick: () => this.#open(e, e.text) }, e.title)));
    });
  }

  /** Whether the text is that of FILE, rather than one from the menu. */
  get #isFile() {
    return this.opening.path !== "" && draft.name === this.opening.name;
  }

  /** The text, under a name that a command line can use: an edited paper is no longer the built-in one. */
  get case() {
    const edited = !this.#isFile && draft.text !== draft.cleanText;
    return { name: edited ? `${this.#stem}.case` : draft.name, text: draft.text };
  }

  get #stem() {
    return withoutFolder(draft.name).replace(/\.case$/, "");
  }

  showStatus() {
    const unsaved = draft.text !== draft.cleanText;
    Object.assign(byId("name", HTMLElement), { textContent: withoutFolder(this.case.name), title: this.case.name });
    byId("status", HTMLElement).textContent = unsaved ? "not saved" : this.#isFile && draft.version ? "saved" : "";
    document.title = `${unsaved ? "• " : ""}${this.#stem} – verdict`;
  }

  #fillMenu() {
    /** @type {Map<HTMLOptionElement, () => unknown>} */
    const actions = new Map();
    const option = (/** @type {string} */ label, /** @type {() => unknown} */ act) => {
      const element = new Option(label);
      actions.set(element, act);
      return element;
    };
    const entries = (/** @type {boolean} */ paper) => this.#library.filter((e) => e.paper === paper)
      .map((e) => option(paper ? `${e.name}: ${e.title}` : e.title, () => this.#open(e, e.text)));
    const own = draft.earlier.map((e) => option(`${e.name}, unsaved, ${e.when}`, () => this.#open(e, "")));
    if (this.opening.path) own.unshift(option(`${this.opening.name}, from disk`, () => this.#loadFromDisk()));
    const groups = Object.entries({ "Your own": own, Examples: entries(false), Papers: entries(true) })
      .filter(([, options]) => options.length > 0).map(([label, options]) => make("optgroup", { label }, ...options));
    const selected = menu.selectedOptions[0]?.text;
    menu.replaceChildren(new Option("Open…"), ...groups);
    // The choice stays selected, so that the arrow keys can move on from it.
    menu.selectedIndex = Math.max([...menu.options].findIndex((o) => o.text === selected), 0);
    menu.onchange = () => [...menu.selectedOptions].forEach((o) => actions.get(o)?.());
    menu.onblur = () => (menu.selectedIndex = 0);
  }

  /**
   * Replaces the text. If the old one is not saved, it goes into the menu.
   * @param {Case} next
   * @param {string} cleanText
   */
  #open(next, cleanText) {
    if (draft.text !== draft.cleanText && !draft.earlier.some((e) => e.text === draft.text)) {
      const entry = { name: draft.name, text: draft.text, when: new Date().toLocaleTimeString() };
      draft.earlier = [entry, ...draft.earlier].slice(0, mostEarlier);
      this.#fillMenu();
      tell("Your unsaved text is kept in the menu Open.");
    }
    const another = next.name !== draft.name;
    Object.assign(draft, { name: next.name, text: next.text, cleanText });
    this.replaced(another);
  }

  async #loadFromDisk() {
    const before = draft.text;
    const { result, problem } = await ask("open", {});
    if (!result) return tell(problemText(problem));
    if (draft.text !== before) return; // the user has moved on
    draft.version = result.version;
    this.#open(result, result.text);
  }

  /** Follows a change on disk, unless there is unsaved text, in which case it asks. */
  async compareWithDisk() {
    const known = draft.version;
    const { result } = await ask("open", {});
    // A save may have ended in the meantime.
    if (!result || !this.#isFile || this.#saving || draft.version !== known || result.version === known) return;
    if (draft.text !== draft.cleanText || result.version === "") return this.#askAboutChange(result.version);
    draft.version = result.version;
    this.#open(result, result.text);
  }

  /** @param {string} version that of the file now */
  #askAboutChange(version) {
    const { name } = this.opening;
    const overwrite = () => this.#write(version);
    if (version === "") return tell(`${name} is no longer on disk.`, { "Save it again": overwrite, Later: () => {} });
    tell(`${name} has been changed on disk.`, {
      "Load it": () => this.#loadFromDisk(),
      "Overwrite it with this text": overwrite,
      Later: () => {},
    });
  }

  save() {
    const copy = () => download(`${this.#stem}.case`, draft.text);
    if (!this.opening.path) return copy();
    if (this.#isFile || draft.version === "") return this.#write(draft.version);
    tell(`This text came from ${draft.name}. Should it replace ${this.opening.name}?`, {
      "Replace it": () => this.#write(draft.version),
      "Download it": copy,
      Cancel: () => {},
    });
  }

  /** @param {string} version that of the file which may be overwritten */
  async #write(version) {
    if (this.#saving) return;
    const { text } = draft;
    this.#saving = true;
    const { result, problem } = await ask("save", { text, version });
    this.#saving = false;
    if (!result) return tell(problemText(problem), { "Download it": () => download(`${this.#stem}.case`, text) });
    if (!result.saved) return this.#askAboutChange(result.version);
    const renamed = !this.#isFile;
    Object.assign(draft, { name: this.opening.name, cleanText: text, version: result.version });
    question.hidden = true;
    storeDraft();
    this.showStatus();
    if (renamed) this.replaced(false);
  }

  async #downloadReport() {
    const abort = new AbortController();
    const name = `${this.#stem}.html`;
    tell("Checking every claim for the report…", { Cancel: () => abort.abort() });
    const { result, problem } = await ask("report", this.case, abort.signal);
    if (abort.signal.aborted) return;
    question.hidden = true;
    if (problem) tell(problemText(problem));
    else download(name, result);
  }
}
