// @ts-check
// The page's side of the worker, and command lines as words and as text.
"use strict";

/** @param {string} id @returns {Uint8Array} what the bundle has put there, in Base64 */
function embedded(id) {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Runs orders one after the other. */
class Runner {
  static MOST_SECONDS = 60;
  compiled = WebAssembly.compile(embedded("wasm"));
  script = URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" }));
  /** @type {Promise<Worker>} */
  worker = this.newWorker();
  /** @type {Promise<unknown>} */
  queue = this.worker;
  /** Ends the order that is running. */
  stop = () => {};

  async newWorker() {
    const worker = new Worker(this.script);
    worker.postMessage(await this.compiled);
    return worker;
  }

  /** @param {Order} order @returns {Promise<Outcome>} */
  async runNow(order) {
    const worker = await this.worker;
    return new Promise((resolve) => {
      const end = (/** @type {Outcome} */ outcome) => {
        clearTimeout(timer);
        this.stop = () => {};
        resolve(outcome);
      };
      const giveUp = (/** @type {string} */ messages) => {
        worker.terminate();
        this.worker = this.newWorker();
        end({ status: 2, output: new Uint8Array(), messages, files: order.files });
      };
      const timer = setTimeout(giveUp, Runner.MOST_SECONDS * 1000, `This did not end within ${Runner.MOST_SECONDS} seconds.`);
      this.stop = () => giveUp("You stopped this.");
      worker.onerror = (event) => giveUp(`The program has stopped: ${event.message}`);
      worker.onmessage = (event) => end(event.data);
      worker.postMessage(order);
    });
  }

  /**
   * @param {Order} order @param {() => boolean} isWanted asked when its turn comes
   * @returns {Promise<Outcome | null>} null if it is no longer wanted, by then or by its end
   */
  run(order, isWanted = () => true) {
    const outcome = this.queue.then(async () => {
      const done = isWanted() ? await this.runNow(order) : null;
      return isWanted() ? done : null;
    });
    this.queue = outcome;
    return outcome;
  }
}

/** @param {string[]} words */
const commandLine = (words) => ["scxml-refactor", ...words].map((word) => (/^[\w+=,./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");

/**
 * The reverse, for what --suggest prints.
 * @param {string} line
 */
const wordsOf = (line) => (line.match(/(?:'[^']*'|\\.|[^\s'\\])+/g) ?? []).map(unquoted).slice(1);

/** @param {string} word as in 'a b', or with bytes in octal as in $'a\011b' */
function unquoted(word) {
  if (!word.startsWith("$'")) return word.replace(/'([^']*)'|\\(.)/g, "$1$2");
  return decodeURIComponent(word.slice(2, -1).replace(/\\(\d{3})/g, (_, octal) => `%${parseInt(octal, 8).toString(16).padStart(2, "0")}`));
}
