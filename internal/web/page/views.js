// The views of the model at the present values. Each is the result of one command.

import { byId, commandLine, fillMenu, make, problemText } from "./dom.js";
import { draft, storeDraft } from "./draft.js";
import { Newest } from "./server.js";

/** @import {Case, Endpoints, Reply} from "./server.js" */
/** @import {Controls} from "./controls.js" */

/** The starts along each axis of the phase plane, and of a cobweb. They are few, so that it can follow a slider. */
const planeGrid = 30;
const cobwebGrid = 200;

class View {
  /** The request that is shown or on its way, as JSON. */
  #latest = "";
  #summary = make("div", { className: "summary" });
  #details = make("div");
  #command = make("div");
  #requests = new Newest("view", (reply, _, newest) => this.#show(reply, newest));

  /** @param {string} id that of the view's text. Its figure, if it has one, goes into ID-figure. */
  constructor(id) {
    this.section = byId(id, HTMLElement);
    this.figure = document.getElementById(`${id}-figure`) ?? make("div");
    this.more = make("details", {}, make("summary", {}, "Command line"), this.#command, this.#details);
    this.section.append(this.#summary, this.more);
  }

  /** @param {Endpoints["view"][0] | null} request is null while the view is not wanted */
  update(request) {
    const json = JSON.stringify(request);
    if (json === this.#latest) return;
    this.#latest = json;
    this.section.ariaBusy = this.figure.ariaBusy = String(request !== null);
    if (request) {
      this.#requests.send(request);
    } else {
      this.#requests.cancel();
      this.figure.replaceChildren();
      this.#summary.replaceChildren();
    }
  }

  /**
   * @param {Reply<"view">} reply
   * @param {boolean} newest
   */
  #show({ result, problem }, newest) {
    this.section.ariaBusy = this.figure.ariaBusy = String(!newest);
    this.more.hidden = !result;
    this.figure.innerHTML = result?.figure ?? "";
    if (!result && !this.section.contains(this.figure)) {
      this.figure.append(make("a", { href: `#${this.section.id}` }, "Why there is no figure"));
    }
    if (!result) {
      this.#summary.replaceChildren(make("p", { className: "problem" }, problemText(problem)));
      return;
    }
    this.#summary.innerHTML = result.summary;
    this.#summary.append(...result.notes.map((note) => make("p", {}, `Note: ${note}.`)));
    this.#details.innerHTML = result.details;
    this.more.firstElementChild?.replaceChildren(result.details ? "Details and command line" : "Command line");
    this.#command.replaceChildren(commandLine(result.commandLine));
  }
}

export class Views {
  /** @type {Case | null} The last text that could be read. */
  #case = null;
  #equilibria = new View("equilibria");
  #orbit = new View("orbit");
  #portrait = new View("portrait");
  #sweep = new View("sweep");
  #formulas = new View("formulas");
  #planeMenus = ["plane-x", "plane-y"].map((id) => byId(id, HTMLSelectElement));
  #sweepFields = ["sweep-x", "sweep-y"].map((id) => ({
    menu: byId(id, HTMLSelectElement),
    range: byId(`${id}-range`, HTMLInputElement),
  }));

  /** @param {Controls} controls */
  constructor(controls) {
    this.controls = controls;
    const period = byId("period", HTMLInputElement);
    const steps = byId("steps", HTMLInputElement);
    const log = byId("log", HTMLInputElement);
    steps.value = String(draft.steps);
    log.checked = draft.log;
    for (const field of [period, steps, log, ...this.#planeMenus]) {
      field.onchange = () => {
        if (period.reportValidity()) draft.period = Number(period.value);
        if (steps.reportValidity()) draft.steps = Number(steps.value);
        draft.log = log.checked;
        draft.plane = this.#planeMenus.map((menu) => menu.value);
        this.refresh();
      };
    }
    for (const { menu, range } of this.#sweepFields) {
      range.onchange = () => this.#readSweep();
      menu.onchange = () => {
        range.value = controls.rangeOf(menu.value);
        this.#readSweep();
      };
    }
    byId("close-sweep", HTMLButtonElement).onclick = () => this.#setSweep([]);
    this.#formulas.section.ontoggle = () => this.refresh();
  }

  /** Shows the views of a case whose controls are in place. */
  show(/** @type {Case} */ readable) {
    const states = this.controls.all.filter((c) => c.state);
    this.#case = states.length > 0 ? readable : null;
    byId("views", HTMLElement).hidden = !this.#case;
    byId("values", HTMLElement).hidden = !this.#case;
    byId("no-model", HTMLElement).hidden = Boolean(this.#case);
    byId("period", HTMLInputElement).value = draft.period ? String(draft.period) : "";
    byId("plane-axes", HTMLElement).hidden = states.length <= 2;
    const chosen = draft.plane.every((name) => states.some((c) => c.name === name));
    this.#planeMenus.forEach((menu, i) => fillMenu(menu, states, (chosen ? draft.plane[i] : states[i]?.name) ?? ""));
    this.#setSweep(draft.sweep.filter((swept) => this.controls.all.some((c) => c.name === swept.name)));
  }

  /** Sweeps a parameter over its slider's range. */
  sweep(/** @type {string} */ name) {
    this.#setSweep([{ name, value: this.controls.rangeOf(name) }]);
    this.#sweep.section.focus({ preventScroll: true });
    byId("model", HTMLElement).scrollTo(0, 0);
    this.#sweep.section.scrollIntoView({ block: "nearest" });
  }

  #readSweep() {
    const fields = this.#sweepFields.map(({ menu, range }) => ({ name: menu.value, value: range.value }));
    this.#setSweep(fields.filter((field) => field.name));
  }

  /** @param {typeof draft.sweep} swept */
  #setSweep(swept) {
    draft.sweep = swept;
    this.#sweep.section.hidden = swept.length === 0;
    this.#sweepFields.forEach(({ menu, range }, i) => {
      const none = i > 0 ? [{ name: "", label: "nothing else" }] : [];
      fillMenu(menu, [...none, ...this.controls.sweepable], swept[i]?.name ?? "");
      range.value = swept[i]?.value ?? "";
      range.hidden = !swept[i];
    });
    this.refresh();
  }

  /** Asks again for each view whose request has changed. */
  refresh() {
    storeDraft();
    const { period, steps, log } = draft;
    const all = this.controls.settings;
    const isStart = (/** @type {string} */ name) => this.controls.all.some((c) => c.state && c.name === name);
    const swept = (/** @type {string} */ name) => draft.sweep.some((s) => s.name === name);
    const base = this.#case;

    const parameters = all.filter((s) => !isStart(s.name));
    this.#equilibria.update(base && { ...base, command: "analyze", period, settings: parameters });
    this.#orbit.update(base && { ...base, command: "simulate", steps, log, settings: all });
    const plane = [...new Set(this.#planeMenus.map((menu) => menu.value))];
    const grid = plane.length > 1 ? planeGrid : cobwebGrid;
    this.#portrait.update(base && { ...base, command: "portrait", period, grid, vary: plane, settings: all });
    const vary = draft.sweep.map((s) => `${s.name}=${s.value}`);
    const unswept = all.filter((s) => !swept(s.name));
    this.#sweep.update(base && vary.length ? { ...base, command: "sweep", period, vary, settings: unswept } : null);
    // Formulas keep the parameters as symbols, so only the choices and the other settings count.
    const shaping = draft.settings.filter((s) => !this.controls.all.some((c) => c.name === s.name && hasSlider(c)));
    const unfolded = this.#formulas.section.hasAttribute("open");
    this.#formulas.update(base && unfolded ? { ...base, command: "conditions", settings: shaping } : null);
  }
}

/** @param {import("./server.js").Control} c */
const hasSlider = (c) => c.value !== null && !c.whole && c.options.length === 0;
