// Small tools for building the page. Text goes in as text. Only the server, which escapes it, writes HTML.

/**
 * Finds the element with an id.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/**
 * Makes an element.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Gives a parent these children. If it has them already they stay in place, and so keep the focus.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} children
 */
export function arrange(parent, children) {
  const same = parent.children.length === children.length && children.every((c, i) => parent.children[i] === c);
  if (!same) parent.replaceChildren(...children);
}

/**
 * Fills a menu, and selects the wanted value if it is there, or else the first.
 * @param {HTMLSelectElement} menu
 * @param {{name: string, label: string}[]} items
 * @param {string} wanted
 */
export function fillMenu(menu, items, wanted) {
  menu.replaceChildren(...items.map((item) => new Option(item.label, item.name, false, item.name === wanted)));
}

/**
 * Returns a command line with a button that copies it.
 * @param {string} line
 */
export function commandLine(line) {
  const code = make("code", {}, line);
  const button = make("button", { className: "quiet", ariaLabel: "Copy the command line" }, "Copy");
  button.onclick = async () => {
    getSelection()?.selectAllChildren(code);
    button.textContent = await navigator.clipboard.writeText(line).then(() => "Copied", () => "Press Ctrl-C");
  };
  return make("div", { className: "command" }, code, button);
}

/**
 * Returns the text of a problem.
 * @param {import("./server.js").Problem} problem
 */
export function problemText(problem) {
  const place = problem.line ? `Line ${problem.line}: ` : "";
  return place + problem.message + (problem.hint ? `\nHint: ${problem.hint}` : "");
}

/**
 * Hands a file to the browser's downloads.
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
