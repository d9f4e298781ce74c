// The sliders, boxes and menus. They keep draft.settings, which is what --set would be given.

import { arrange, byId, fillMenu, make } from "./dom.js";
import { draft } from "./draft.js";

/** @import {Assignment, Control} from "./server.js" */

/** About how many positions a slider has. */
const positions = 200;

/** Rounds away the noise of floating point, so that 0.1 + 0.2 is shown as 0.3. */
const tidy = (/** @type {number} */ x) => Number(x.toPrecision(12));

/** Returns the least of 1, 2, 5, 10, 20, … that is not below a positive number. */
function roundUp(/** @type {number} */ x) {
  const unit = 10 ** Math.floor(Math.log10(x));
  return tidy(unit * ([1, 2, 5].find((factor) => tidy(unit * factor) >= tidy(x)) ?? 10));
}

/**
 * Returns a slider's ends and step. It covers the file's range, unless that is far wider than the value is large.
 * @param {Control} c
 * @param {number} value
 */
function sliderRange(c, value) {
  const size = Math.abs(value) || 1;
  const reach = roundUp(3 * size);
  const near = (/** @type {number | null} */ end) => (end !== null && Math.abs(end) <= 20 * size ? end : null);
  const lo = Math.min(value, near(c.lo) ?? (value > 0 ? 0 : -reach));
  const hi = Math.max(value, near(c.hi) ?? reach);
  const step = c.whole ? 1 : roundUp((hi - lo || size) / positions);
  const first = Math.ceil(tidy(lo / step)) * step;
  const last = Math.floor(tidy(hi / step)) * step;
  return {
    min: tidy(c.loOpen && tidy(first) === c.lo ? first + step : first),
    max: tidy(c.hiOpen && tidy(last) === c.hi ? last - step : last),
    step,
  };
}

/** The name that a setting sets: f for f(z), but x(-1) for x(-1). */
const nameOf = (/** @type {Assignment} */ setting) => setting.name.replace(/\((?!-).*/, "").trim();

/**
 * Sets a name, or with an empty value gives it back to the file.
 * @param {Assignment} setting
 */
function assign(setting) {
  draft.settings = draft.settings.filter((old) => nameOf(old) !== nameOf(setting));
  if (setting.value !== "") draft.settings.push(setting);
}

/**
 * What a change of values calls. A slider only moves a number; anything else may reshape the model.
 * @typedef {{moved: () => void, reshaped: () => void, sweep: (name: string) => void}} Listeners
 */

/** One name's label, with its menu or else its slider and box. */
class Row {
  /**
   * @param {Control} control
   * @param {Listeners} on
   */
  constructor(control, on) {
    const { name } = control;
    this.control = control;
    this.slider = make("input", { type: "range", ariaLabel: `${name}, slider` });
    this.box = make("input", { ariaLabel: name, spellcheck: false });
    this.menu = make("select", { ariaLabel: name });
    this.label = make("span", { className: "label" });
    this.sweep = make("button", { className: "quiet", ariaLabel: `Sweep ${name}` }, "sweep");
    this.element = make("div", { className: "control" }, this.label, this.menu, this.slider, this.box, this.sweep);

    this.slider.oninput = () => {
      this.box.value = this.slider.value;
      this.element.classList.add("changed");
      assign({ name, value: this.slider.value });
      on.moved();
    };
    for (const field of [this.box, this.menu]) {
      field.onchange = () => {
        const value = field.value.trim();
        assign({ name: this.control.head, value: value === this.control.stated ? "" : value });
        on.reshaped();
      };
    }
    this.sweep.onclick = () => on.sweep(name);
  }

  /** @param {Control} c */
  update(c) {
    const setting = draft.settings.find((s) => nameOf(s) === c.name);
    const text = setting?.value ?? (c.stated || c.guess);
    const isMenu = c.options.length > 0;
    const [, base = "", subscript = "", brackets = ""] = /^([^_(]*)_?([^(]*)(.*)$/.exec(c.label) ?? [];
    this.label.replaceChildren(base, make("sub", {}, subscript), c.state ? "(0)" : brackets);
    this.element.classList.toggle("changed", setting !== undefined);
    this.element.classList.toggle("unused", c.unused);
    this.element.title = c.unused ? "The equations do not read it at present." : "";
    this.menu.hidden = !isMenu;
    this.box.hidden = isMenu;
    this.slider.hidden = isMenu || c.value === null;
    this.sweep.hidden = this.slider.hidden || c.state || c.whole || c.unused;
    this.box.value = text;
    this.box.placeholder = c.class && `a formula in ${c.class}`;
    const options = c.options.includes(text) ? c.options : [...c.options, text];
    if (isMenu) fillMenu(this.menu, options.map((name) => ({ name, label: name })), text);
    // A slider keeps its ends for as long as it can, lest its knob jump.
    const keepsEnds = this.slider.max !== "" && c.lo === this.control.lo && c.hi === this.control.hi &&
      setting?.value === this.slider.value;
    if (c.value !== null && !keepsEnds) Object.assign(this.slider, sliderRange(c, c.value), { value: c.value });
    this.control = c;
  }
}

export class Controls {
  /** @type {Map<string, Row>} */
  #rows = new Map();
  #adder = make("input", { placeholder: "f(z) = 1/(1 + z)", ariaLabel: "Set anything else", spellcheck: false });
  #chips = make("span");

  /** @param {Listeners} on */
  constructor(on) {
    this.on = on;
    byId("others", HTMLElement).append(make("label", { className: "faint" }, "Also set ", this.#adder), this.#chips);
    this.#adder.oninput = () => this.#adder.setCustomValidity("");
    this.#adder.onchange = () => {
      const [, name, value] = /^\s*([^=]+?)\s*=\s*(\S.*)$/.exec(this.#adder.value) ?? [];
      if (name && value) {
        assign({ name, value });
        this.#adder.value = "";
        on.reshaped();
      } else if (this.#adder.value) {
        this.#adder.setCustomValidity("Write NAME = VALUE.");
        this.#adder.reportValidity();
      }
    };
  }

  get all() {
    return [...this.#rows.values()].map((row) => row.control);
  }

  /** The parameters that can be swept. */
  get sweepable() {
    return [...this.#rows.values()].filter((row) => !row.sweep.hidden).map((row) => row.control);
  }

  /** Returns the ends of a name's slider, as FROM:TO. */
  rangeOf(/** @type {string} */ name) {
    const slider = this.#rows.get(name)?.slider;
    return slider ? `${slider.min}:${slider.max}` : "";
  }

  /** Returns the user's settings, and a guess for each name that still has no value. */
  get settings() {
    const guessed = this.all.filter((c) => c.guess && !draft.settings.some((s) => nameOf(s) === c.name));
    return [...guessed.map((c) => ({ name: c.name, value: c.guess })), ...draft.settings];
  }

  /**
   * Drops the setting of each name that has left the file, or whose value the user has just changed there. It reports
   * whether there was any.
   * @param {Control[]} controls
   */
  dropOutdated(controls) {
    const before = draft.settings.length;
    for (const old of this.all) {
      if (controls.find((c) => c.name === old.name)?.stated !== old.stated) assign({ name: old.name, value: "" });
    }
    return draft.settings.length < before;
  }

  /** Forgets the rows, before another case is opened. */
  clear() {
    this.#rows.clear();
  }

  /** @param {Control[]} controls */
  show(controls) {
    const ordered = [...controls.filter((c) => !c.state), ...controls.filter((c) => c.state)];
    this.#rows = new Map(ordered.map((c) => [c.name, this.#rows.get(c.name) ?? new Row(c, this.on)]));
    for (const c of controls) this.#rows.get(c.name)?.update(c);
    arrange(byId("controls", HTMLElement), [...this.#rows.values()].map((row) => row.element));

    const others = draft.settings.filter((s) => !controls.some((c) => c.head === s.name));
    this.#chips.replaceChildren(...others.map((s) => {
      const text = `${s.name} = ${s.value}`;
      const onclick = () => {
        assign({ name: s.name, value: "" });
        this.on.reshaped();
      };
      return make("button", { className: "chip", ariaLabel: `Remove ${text}`, onclick }, `${text} ×`);
    }));
  }
}
