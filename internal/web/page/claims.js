// The claims are checked in the background, one at a time: first all by sampling, which is quick, and then by proof.

import { arrange, byId, commandLine, make, problemText } from "./dom.js";
import { draft, storeDraft } from "./draft.js";
import { goTo } from "./editor.js";
import { ask } from "./server.js";

/** @import {Case, Claim, Reply, Witness} from "./server.js" */

/** With more claims than this, they start folded. */
const mostUnfolded = 6;

const verdicts = ["proved", "supported", "refuted", "vacuous", "undecided"];

/** @typedef {(id: string, witness: Witness) => void} WitnessLoader */

class Row {
  /** @type {Reply<"claim"> | null} */
  reply = null;
  #verdict = make("span");
  #words = make("span", { className: "words" });
  #weakened = make("span", { className: "weakened" });
  #hypotheses = make("div", { className: "hypotheses" });
  #grounds = make("div", { className: "grounds" });

  /**
   * @param {Claim} claim
   * @param {Claims} list
   */
  constructor(claim, list) {
    this.claim = claim;
    this.list = list;
    const summary = make("summary", {}, this.#verdict, make("code", {}, claim.id), this.#words, this.#weakened);
    this.element = make("details", { className: "claim" }, summary, this.#hypotheses, this.#grounds);
    this.element.dataset.id = claim.id;
  }

  /** The hypotheses that are switched off. */
  get without() {
    const own = draft.switchedOff.filter((o) => o.id === this.claim.id).map((o) => o.hypothesis);
    return this.claim.hypotheses.filter((hypothesis) => own.includes(hypothesis));
  }

  get settled() {
    return this.reply !== null && (this.reply.result?.final ?? true);
  }

  /** @param {Claim} claim */
  update(claim) {
    this.claim = claim;
    this.#words.textContent = claim.words;
    this.#hypotheses.replaceChildren(...claim.hypotheses.map((hypothesis) => {
      const box = make("input", { type: "checkbox", checked: !this.without.includes(hypothesis) });
      box.onchange = () => {
        draft.switchedOff = draft.switchedOff.filter((o) => o.id !== claim.id || o.hypothesis !== hypothesis);
        if (!box.checked) draft.switchedOff.push({ id: claim.id, hypothesis });
        storeDraft();
        this.show(null);
        void this.list.check(this);
      };
      return make("label", {}, box, " assume ", make("code", {}, hypothesis));
    }));
    this.show(null);
  }

  /**
   * @param {Reply<"claim"> | null} reply is null while there is no verdict
   * @param {string} [label] stands in place of the verdict
   */
  show(reply, label) {
    this.reply = reply;
    const verdict = reply?.result?.verdict ?? (reply ? "error" : "checking");
    this.#verdict.textContent = label ?? verdict + (this.settled ? "" : "…");
    this.#verdict.className = `verdict ${verdict}`;
    this.#weakened.textContent = this.without.length ? `without ${this.without.join(", and without ")}` : "";
    this.#grounds.replaceChildren();
    if (reply?.problem) this.#grounds.append(make("p", { className: "problem" }, problemText(reply.problem)));
    if (!reply?.result) return;

    const { witness, summary, figure, details } = reply.result;
    if (witness.length > 0) {
      const values = make("code", {}, witness.map((a) => `${a.name}=${a.value}`).join(", "));
      const onclick = () => this.list.loadWitness(this.claim.id, reply.result);
      this.#grounds.append(make("button", { className: "witness", onclick }, "Load the witness ", values));
    }
    this.#grounds.append(make("div", { innerHTML: summary + figure }));
    if (details) {
      const title = verdict === "supported" || verdict === "undecided" ? "What was tried" : "Proof";
      const proof = make("div", { innerHTML: details });
      this.#grounds.append(make("details", { className: "argument" }, make("summary", {}, title), proof));
    }
    const edit = make("button", { className: "quiet", onclick: () => goTo(this.claim.line, 1) }, "Find it in the file");
    const command = make("details", {}, make("summary", {}, "Command line"), commandLine(reply.result.commandLine));
    this.#grounds.append(make("div", { className: "footer" }, command, edit));
  }
}

export class Claims {
  /** @type {Row[]} */
  #rows = [];
  /** @type {Case | null} */
  #case = null;
  #abort = new AbortController();

  /** @param {WitnessLoader} loadWitness */
  constructor(loadWitness) {
    this.loadWitness = loadWitness;
  }

  /**
   * Lists the claims of a text and checks them, unless that is the text that they are of already.
   * @param {Case} readable
   * @param {Claim[]} claims
   */
  show(readable, claims) {
    if (this.#case?.text === readable.text && this.#case.name === readable.name) return;
    this.#case = readable;
    this.#rows = claims.map((claim) => {
      let row = this.#rows.find((old) => old.claim.id === claim.id);
      if (!row) {
        row = new Row(claim, this);
        row.element.open = claims.length <= mostUnfolded;
      }
      row.update(claim);
      return row;
    });
    arrange(byId("claim-list", HTMLElement), this.#rows.map((row) => row.element));
    byId("filter", HTMLElement).hidden = claims.length <= mostUnfolded;
    byId("claims-lead", HTMLElement).textContent = claims.length
      ? "A claim is about the parameters' whole ranges, wherever the sliders stand."
      : "The file has no claim yet. “How to write a case” shows one.";
    void this.check();
  }

  /** Withdraws the verdicts, since the text that they are about is gone. */
  withdraw() {
    this.#abort.abort();
    this.#case = null;
    for (const row of this.#rows) row.show(null, "not checked");
    byId("tally", HTMLElement).textContent = "waiting for a file that can be read";
  }

  /**
   * Works until every claim is settled, or until it is called again.
   * @param {Row} [urgent] a claim that goes before the others
   */
  async check(urgent) {
    this.#abort.abort();
    const { signal } = (this.#abort = new AbortController());
    while (this.#case) {
      this.#count();
      const open = this.#rows.filter((row) => !row.settled);
      const row = open.find((r) => r === urgent) ?? open.find((r) => !r.reply) ?? open[0];
      if (!row) return;
      const request = { ...this.#case, id: row.claim.id, without: row.without, prove: row.reply !== null };
      const reply = await ask("claim", request, signal);
      if (signal.aborted) return;
      row.show(reply);
    }
  }

  #count() {
    const settled = this.#rows.filter((row) => row.settled).map((row) => row.reply?.result?.verdict);
    /** @type {[string, number][]} */
    const counts = verdicts.map((verdict) => [verdict, settled.filter((v) => v === verdict).length]);
    counts.push(["with an error", this.#rows.filter((row) => row.reply?.problem).length]);
    counts.push(["to go", this.#rows.filter((row) => !row.settled).length]);
    const parts = counts.filter(([, n]) => n > 0).map(([what, n]) => `${n} ${what}`);
    byId("tally", HTMLElement).textContent = parts.join(", ");
  }
}
