// The editor is a plain text area with transparent letters. A copy of the text lies beneath it, with line numbers,
// colours and the mark of a mistake.

import { byId, make, problemText } from "./dom.js";

/** @import {Problem} from "./server.js" */

const area = byId("text", HTMLTextAreaElement);
const lines = byId("lines", HTMLElement);
const message = byId("mistake", HTMLElement);

/** A line's indentation, its first word if that is followed by no operator, its code, and its comment. */
const lineParts = /^(\s*)((?:[a-z]+(?= +[\p{L}\d\\"]))?)((?:"[^"]*"|[^#])*)(.*)$/su;

/**
 * @param {string} line
 * @param {Problem} [mistake]
 */
function paintLine(line, mistake) {
  if (mistake) {
    const characters = [...line];
    const start = mistake.column - 1;
    const end = start + Math.max(mistake.length, 1);
    const mark = make("mark", {}, characters.slice(start, end).join("") || " ");
    const [before, after] = [characters.slice(0, start).join(""), characters.slice(end).join("")];
    return make("div", { className: "wrong" }, before, mark, after);
  }
  const [, indent = "", keyword = "", code = "", comment = ""] = lineParts.exec(line) ?? [];
  const span = (/** @type {string} */ className, /** @type {string} */ text) => make("span", { className }, text);
  return make("div", {}, indent, span("keyword", keyword), code, span("faint", comment));
}

/** @param {Problem} [mistake] */
function paint(mistake) {
  const painted = document.createDocumentFragment();
  area.value.split("\n").forEach((line, i) => {
    painted.append(paintLine(line, mistake?.line === i + 1 ? mistake : undefined));
  });
  lines.replaceChildren(painted);
}

/** @param {(text: string) => void} changed */
export function startEditor(changed) {
  area.oninput = () => {
    paint();
    changed(area.value);
  };
  area.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
    const indent = /^(claim|given|class) /.test(line) ? "  " : /^\s+(?=\S)/.exec(line)?.[0];
    // Only execCommand keeps the browser's undo.
    if (indent && document.execCommand("insertText", false, "\n" + indent)) event.preventDefault();
  };
}

/** @param {string} text */
export function setText(text) {
  area.value = text;
  paint();
}

/**
 * Puts the cursor at a place in the text. The column counts characters from 1.
 * @param {number} line
 * @param {number} column
 */
export function goTo(line, column) {
  const all = area.value.split("\n");
  const before = [...all.slice(0, line - 1), [...(all[line - 1] ?? "")].slice(0, column - 1).join("")].join("\n");
  area.setSelectionRange(before.length, before.length);
  area.focus({ preventScroll: true });
  const row = lines.children[line - 1];
  (row?.querySelector("mark") ?? row)?.scrollIntoView({ block: "center" });
}

/**
 * Marks a mistake, or clears the mark.
 * @param {Problem} [mistake]
 */
export function showMistake(mistake) {
  paint(mistake);
  area.ariaInvalid = String(Boolean(mistake));
  message.replaceChildren();
  if (!mistake) return;
  message.append(make("p", { className: "problem" }, problemText(mistake)));
  if (mistake.line) {
    const onclick = () => goTo(mistake.line, mistake.column);
    message.append(make("button", { className: "quiet", onclick }, "Go there"));
  }
}
