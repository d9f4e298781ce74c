// Joins the parts of the page. The text is read into an outline; the outline gives the controls and the claims; and
// the controls' values give the views.

import { Claims } from "./claims.js";
import { Controls } from "./controls.js";
import { byId, problemText } from "./dom.js";
import { draft, storeDraft } from "./draft.js";
import { setText, showMistake, startEditor } from "./editor.js";
import { CaseFile, tell } from "./file.js";
import { Newest, ask } from "./server.js";
import { Views } from "./views.js";

/** How long a pause in typing, in milliseconds, starts a reading. */
const typingPause = 250;

const loaded = byId("loaded", HTMLElement);
const reset = byId("reset", HTMLButtonElement);
const modelColumn = byId("model", HTMLElement);

/** @param {import("./server.js").Opening} opening */
function start(opening) {
  const file = new CaseFile(opening, textReplaced);
  const controls = new Controls({ moved, reshaped, sweep: (name) => views.sweep(name) });
  const views = new Views(controls);
  const claims = new Claims((id, witness) => {
    draft.settings = [...witness.settings];
    draft.period = witness.period || draft.period;
    reshaped();
    loaded.textContent = `at the witness against ${id}`;
    modelColumn.focus({ preventScroll: true });
    modelColumn.scrollIntoView();
  });
  let typing = 0;

  const reader = new Newest("read", ({ result, problem }, { name, text }, newest) => {
    if (!newest || text !== draft.text) return;
    showMistake(text.trim() ? problem : undefined);
    // While there is a mistake, the last model that could be read stays, greyed out.
    document.body.classList.toggle("unreadable", !result);
    modelColumn.inert = !result;
    if (!result) return claims.withdraw();
    if (controls.dropOutdated(result.controls)) return read();
    byId("equations", HTMLElement).innerHTML = result.model;
    byId("typeset", HTMLElement).hidden = !result.model;
    controls.show(result.controls);
    views.show({ name, text });
    claims.show({ name, text }, result.claims);
  });

  function read() {
    clearTimeout(typing);
    storeDraft();
    reset.hidden = draft.settings.length === 0;
    reader.send({ ...file.case, settings: draft.settings });
  }

  function moved() {
    loaded.textContent = "";
    reset.hidden = false;
    views.refresh();
  }

  function reshaped() {
    loaded.textContent = "";
    read();
  }

  /** @param {boolean} another whether it is that of another case, to which the old values do not belong */
  function textReplaced(another) {
    if (another) {
      Object.assign(draft, { settings: [], switchedOff: [], sweep: [], period: 0 });
      controls.clear();
    }
    setText(draft.text);
    file.showStatus();
    reshaped();
  }

  startEditor((text) => {
    draft.text = text;
    storeDraft();
    file.showStatus();
    clearTimeout(typing);
    typing = setTimeout(read, typingPause);
  });
  reset.onclick = () => {
    draft.settings = [];
    modelColumn.focus({ preventScroll: true });
    reshaped();
  };
  document.onkeydown = (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    void file.save();
  };
  byId("help", HTMLDetailsElement).open = draft.text === "";
  textReplaced(false);
  void file.compareWithDisk();
}

const { result, problem } = await ask("open", {});
if (result) start(result);
else tell(problemText(problem), { "Try again": () => location.reload() });
