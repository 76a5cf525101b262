// @ts-check
// The page's side of the workers, and command lines as words and as text.
"use strict";

const MOST_SECONDS = 60;

/** @param {string} id @returns {Uint8Array} what the bundle has put there, in Base64 */
function embedded(id) {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

const compiling = WebAssembly.compile(embedded("wasm"));
const workerScript = URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" }));
const idleWorkers = [new Worker(workerScript)];

/**
 * A message of the workbench's own, in the form of the program's.
 * @param {Message["severity"]} severity @param {string} text @returns {Message}
 */
const remark = (severity, text) => ({ kind: "message", severity, text, options: [] });

/**
 * @template {Told["kind"]} K
 * @param {Outcome | undefined} outcome @param {K} kind
 */
const recordsOf = (outcome, kind) =>
  /** @type {Extract<Told, {kind: K}>[]} */ (outcome?.records.filter((record) => record.kind === kind) ?? []);

/**
 * Each run has a worker to itself, so a slow picture holds up no step. A run that is stopped changes no file.
 * @param {string[]} words @param {Folder} files @param {AbortSignal} signal @returns {Promise<Outcome>}
 */
async function run(words, files, signal, input = "") {
  const failure = (/** @type {string} */ cause) => ({
    status: 2,
    output: new Uint8Array(),
    records: [remark("error", cause)],
    files,
    isCutShort: true,
  });
  const stopped = failure("You stopped this.");
  const program = await compiling;
  if (signal.aborted) return stopped;
  const worker = idleWorkers.pop() ?? new Worker(workerScript);
  return new Promise((resolve) => {
    const end = (/** @type {Outcome} */ outcome) => {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
      worker.onmessage = worker.onerror = null;
      if (outcome.isCutShort) worker.terminate();
      else idleWorkers.push(worker);
      resolve(outcome);
    };
    const stop = () => end(stopped);
    const timer = setTimeout(
      end,
      MOST_SECONDS * 1000,
      failure(`This did not end within ${MOST_SECONDS} seconds.`),
    );
    signal.addEventListener("abort", stop);
    worker.onerror = (event) => end(failure(`The program has stopped: ${event.message}`));
    worker.onmessage = (event) => end(event.data);
    worker.postMessage({ program, words, files, input });
  });
}

const asPath = (/** @type {string} */ name) => (name.startsWith("-") ? `./${name}` : name);
const asOperand = (/** @type {string} */ name) => name.replace(/[,=\\]/g, "\\$&");

/**
 * An option's value follows `=`, or is the next word.
 * @param {string[]} words @returns {{option: string, value: string}[]}
 */
const renamesIn = (words) =>
  words.flatMap((word, i) => {
    const [, option, value = words[i + 1]] = word.match(/^(--rename(?:-event|-data)?)(?:=(.*))?$/s) ?? [];
    return option ? [{ option, value }] : [];
  });

/** @param {string} value as in `OLD=NEW`, of two that `asOperand` gave */
const operandsOf = (value) =>
  (value.match(/(?:\\.|[^=])+/gs) ?? []).map((each) => each.replace(/\\(.)/gs, "$1"));

/** @param {string[]} words */
const commandLine = (words) =>
  ["scxml-refactor", ...words]
    .map((word) => (/^[\w+=,./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(" ");

/**
 * Splits typed options as a shell would: `--rename 'a b=c'` is two words. Null if a quote is left open.
 * @param {string} line
 */
function wordsOf(line) {
  const word = /(?:'[^']*'|"[^"]*"|\\.|[^\s'"\\])+/g;
  if (line.replace(word, "").trim()) return null;
  return (line.match(word) ?? []).map((each) => each.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, "$1$2$3"));
}
