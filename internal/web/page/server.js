// The requests that the page makes. The types mirror those of the Go package.

/**
 * @typedef {{name: string, text: string}} Case
 * @typedef {{name: string, value: string}} Assignment
 * @typedef {{message: string, hint: string, line: number, column: number, length: number}} Problem
 * @typedef {{summary: string, figure: string, details: string, commandLine: string}} Pane
 * @typedef {Pane & {notes: string[]}} View
 * @typedef {{witness: Assignment[], settings: Assignment[], period: number}} Witness
 * @typedef {Pane & Witness & {verdict: string, final: boolean}} ClaimResult
 * @typedef {{id: string, words: string, line: number, hypotheses: string[]}} Claim
 * @typedef {{title: string, model: string, controls: Control[], claims: Claim[]}} Outline
 * @typedef {Case & {path: string, version: string, settings: Assignment[]}} Opening
 * @typedef {Case & {title: string, paper: boolean}} LibraryEntry
 * @typedef {{command: string, period?: number, steps?: number, grid?: number, log?: boolean, vary?: string[]}} Flags
 */

/**
 * @typedef {object} Control
 * @property {string} name
 * @property {string} label
 * @property {string} head
 * @property {string} class
 * @property {boolean} state
 * @property {string} stated
 * @property {string} guess
 * @property {string[]} options
 * @property {number | null} value
 * @property {number | null} lo
 * @property {number | null} hi
 * @property {boolean} loOpen
 * @property {boolean} hiOpen
 * @property {boolean} whole
 * @property {boolean} unused
 */

/**
 * What each endpoint takes, and what it returns.
 * @typedef {object} Endpoints
 * @property {[{}, Opening]} open
 * @property {[{text: string, version: string}, {saved: boolean, version: string}]} save
 * @property {[{}, LibraryEntry[]]} library
 * @property {[Case & {settings: Assignment[]}, Outline]} read
 * @property {[Case & Flags & {settings: Assignment[]}, View]} view
 * @property {[Case & {id: string, without: string[], prove: boolean}, ClaimResult]} claim
 * @property {[Case, string]} report
 */

/**
 * @template {keyof Endpoints} E
 * @typedef {{result: Endpoints[E][1], problem?: undefined} | {result?: undefined, problem: Problem}} Reply
 */

const unreachable = "The workbench does not answer. If 'verdict serve' was stopped, copy your text before you close " +
  "this page.";

/**
 * Sends a request. Every failure comes back as a problem.
 * @template {keyof Endpoints} E
 * @param {E} endpoint
 * @param {Endpoints[E][0]} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Reply<E>>}
 */
export async function ask(endpoint, request, signal) {
  try {
    const response = await fetch(endpoint, { method: "POST", body: JSON.stringify(request), signal });
    return await response.json();
  } catch {
    return { problem: { message: unreachable, hint: "", line: 0, column: 0, length: 0 } };
  }
}

/** How long, in milliseconds, an outdated request may go on. Without it a moving slider would never get an answer. */
const grace = 150;

/**
 * A stream of requests of which only the newest matters. An older one is aborted, which cancels the server's work.
 * @template {keyof Endpoints} E
 */
export class Newest {
  /** @type {{abort: AbortController, since: number} | null} */
  #running = null;
  /** @type {Endpoints[E][0] | null} */
  #waiting = null;

  /**
   * @param {E} endpoint
   * @param {(reply: Reply<E>, request: Endpoints[E][0], newest: boolean) => void} show
   */
  constructor(endpoint, show) {
    this.endpoint = endpoint;
    this.show = show;
  }

  /** @param {Endpoints[E][0]} request */
  send(request) {
    this.#waiting = request;
    const running = this.#running;
    if (running) {
      setTimeout(() => running.abort.abort(), running.since + grace - performance.now());
    } else {
      void this.#run();
    }
  }

  cancel() {
    this.#waiting = null;
    this.#running?.abort.abort();
  }

  async #run() {
    while (this.#waiting) {
      const request = this.#waiting;
      const abort = new AbortController();
      this.#waiting = null;
      this.#running = { abort, since: performance.now() };
      const reply = await ask(this.endpoint, request, abort.signal);
      if (!abort.signal.aborted) this.show(reply, request, !this.#waiting);
    }
    this.#running = null;
  }
}
