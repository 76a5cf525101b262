// @ts-check
// Runs the program's WebAssembly on a host: Node's file system (node.js), or files in memory (worker.js).
"use strict";

/** @typedef {{mode: number, size: number, identity: string, user: number, group: number}} Status */

/**
 * What the program needs of its surroundings. Paths have `/` between their parts. A method fails by throwing an
 * error whose `code` is a name such as "ENOENT". Names are as `textOf` gives them.
 * @typedef {object} Host
 * @property {(name: string) => string} typedPath
 * @property {(path: string, flags: string) => number} open
 * @property {(descriptor: number) => void} close
 * @property {(descriptor: number, bytes: Uint8Array) => number} read
 * @property {(descriptor: number, bytes: Uint8Array) => number} write
 * @property {(file: string | number, followsLink: boolean) => Status} status
 * @property {(path: string) => string} readLink
 * @property {(path: string) => string} realPath
 * @property {(path: string) => string[]} list
 * @property {(older: string, newer: string) => void} rename
 * @property {(path: string) => void} remove
 * @property {(path: string) => void} makeFolder
 * @property {(path: string, use: number) => void} access
 * @property {(pattern: string) => string[]} [expand] the files that a typed path stands for, if no shell has expanded it
 * @property {(isHeld: boolean) => void} [holdInterrupts]
 * @property {(descriptor: number, mode: number) => void} [setMode]
 * @property {(descriptor: number, user: number, group: number) => void} [setOwner]
 * @property {(descriptor: number) => void} [sync]
 * @property {() => number} [mask]
 * @property {(descriptor: number) => boolean} [isTerminal]
 * @property {(name: string) => string | undefined} [variable]
 * @property {(command: string[], hidden: string[]) => {status: number, output: Uint8Array, complaint: Uint8Array}} run
 * @property {(seconds: number, job: () => void) => boolean} limit runs the job; false if its time ran out
 */

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(count: number, words: number) => number} main
 * @property {(size: number) => number} malloc
 * @property {(more: number) => number} sbrk
 * @property {() => void} run_pending_job
 * @property {() => number} stackSave
 * @property {(pointer: number) => void} stackRestore
 */

class Exit {
  /** @param {number} status */
  constructor(status) {
    this.status = status;
  }
}

const [encoder, decoder] = [new TextEncoder(), new TextDecoder("utf-8", { ignoreBOM: true, fatal: true })];
const STRAY_BYTE = /([\udc80-\udcff])/u;

/**
 * A file's name need not be UTF-8. Then its bytes beyond ASCII become lone surrogates, which no true text has.
 * @param {Uint8Array} bytes
 */
function textOf(bytes) {
  try {
    return decoder.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte)).join("");
  }
}

/** @param {string} text from `textOf` */
function bytesOfText(text) {
  if (!STRAY_BYTE.test(text)) return encoder.encode(text);
  return Uint8Array.from(
    text
      .split(STRAY_BYTE)
      .flatMap((piece, i) => (i % 2 ? [piece.charCodeAt(0) & 0xff] : [...encoder.encode(piece)])),
  );
}

/** @param {unknown} cause why the program has not run to its end */
const stopMessage = (cause) => `scxml-refactor: error: the program has stopped: ${cause} [limit]\n`;

/** As JobEnding in system.h. */
const ENDINGS = { done: 0, timedOut: 2, crashed: 3 };

/**
 * @param {(options: object) => Promise<unknown>} link Emscripten's part of the program
 * @param {WebAssembly.Module} compiled @param {Host} host @param {string[]} words the command line, less the program
 * @returns {Promise<number>} the exit code
 */
async function runProgram(link, compiled, host, words) {
  /** @type {Exports} */
  let program;
  /** @type {Uint8Array} */
  let reply = new Uint8Array();
  let complaint = reply;
  /**
   * Any two numbers of a file may be too large for the program's.
   * @type {Map<string, number>}
   */
  const identities = new Map();

  const memory = () => new Uint8Array(program.memory.buffer);
  const answer = (/** @type {string} */ value) => void (reply = bytesOfText(value));
  const answerAll = (/** @type {string[]} */ names) => answer(names.map((name) => `${name}\0`).join(""));

  /** @param {Status} status */
  function answerStatus({ mode, size, identity, user, group }) {
    if (!identities.has(identity)) identities.set(identity, identities.size + 1);
    reply = new Uint8Array(Float64Array.of(mode, size, identities.get(identity) ?? 0, user, group).buffer);
  }

  /**
   * With no processes, the job runs here. All memory is then put back, as if it had run in a child.
   * @param {number} seconds
   */
  function isolate(seconds) {
    const [saved, stack] = [memory().slice(0, program.sbrk(0)), program.stackSave()];
    try {
      return host.limit(seconds, program.run_pending_job) ? ENDINGS.done : ENDINGS.timedOut;
    } catch (fault) {
      answer(fault instanceof Error ? fault.message : "it ended the process");
      return ENDINGS.crashed;
    } finally {
      memory().set(saved);
      program.stackRestore(stack);
    }
  }

  /** @param {string[]} words the hidden variables, and then the command */
  function run([hidden, ...command]) {
    const done = host.run(command, hidden.split(" "));
    [reply, complaint] = [done.output, done.complaint];
    return done.status;
  }

  /** @type {Record<string, (bytes: Uint8Array, first: number, second: number) => number | void>} */
  const operations = {
    reply: (room) => (room.set(reply.subarray(0, room.length)), reply.length),
    keep: (bytes) => void (reply = bytes.slice()),
    complaint: () => void (reply = complaint),
    typedPath: (name) => answer(host.typedPath(textOf(name))),
    open: (path, how) => host.open(textOf(path), ["r", "a", "wx"][how]),
    close: (_, descriptor) => host.close(descriptor),
    read: (bytes, descriptor) => host.read(descriptor, bytes),
    write: (bytes, descriptor) => host.write(descriptor, bytes),
    status: (path) => answerStatus(host.status(textOf(path), true)),
    ownStatus: (path) => answerStatus(host.status(textOf(path), false)),
    openStatus: (_, descriptor) => answerStatus(host.status(descriptor, true)),
    readLink: (path) => answer(host.readLink(textOf(path))),
    realPath: (path) => answer(host.realPath(textOf(path))),
    list: (path) => answerAll(host.list(textOf(path))),
    expand: (pattern) => answerAll(host.expand?.(textOf(pattern)) ?? []),
    holdInterrupts: (_, isHeld) => host.holdInterrupts?.(isHeld !== 0),
    renameKept: (path) => host.rename(textOf(reply), textOf(path)),
    remove: (path) => host.remove(textOf(path)),
    makeFolder: (path) => host.makeFolder(textOf(path)),
    access: (path, use) => host.access(textOf(path), use),
    setMode: (_, descriptor, mode) => host.setMode?.(descriptor, mode),
    setOwner: (owner, descriptor) => {
      const [user, group] = new Int32Array(owner.slice().buffer);
      host.setOwner?.(descriptor, user, group);
    },
    sync: (_, descriptor) => host.sync?.(descriptor),
    mask: () => host.mask?.(),
    isTerminal: (_, descriptor) => Number(host.isTerminal?.(descriptor) ?? false),
    variable: (name) => {
      const value = host.variable?.(textOf(name));
      answer(value ?? "");
      return Number(value !== undefined);
    },
    run: (words) => run(textOf(words).split("\0")),
    isolate: (_, seconds) => isolate(seconds),
    exit: (_, status) => {
      throw new Exit(status);
    },
  };

  /** @param {number} name @param {number} first @param {number} second @param {number} start @param {number} length */
  function hostCall(name, first, second, start, length) {
    const all = memory();
    try {
      return (
        operations[textOf(all.subarray(name, all.indexOf(0, name)))](
          all.subarray(start, start + length),
          first,
          second,
        ) ?? 0
      );
    } catch (fault) {
      const code = /** @type {{code?: unknown}} */ (fault).code;
      if (typeof code !== "string") throw fault;
      answer(code);
      return -1;
    }
  }

  /** @param {Uint8Array} bytes @returns {number} where they now are, with a NUL after them */
  function place(bytes) {
    const start = program.malloc(bytes.length + 1);
    memory().set(bytes, start);
    memory()[start + bytes.length] = 0;
    return start;
  }

  function start() {
    const pointers = ["scxml-refactor", ...words].map((word) => place(bytesOfText(word)));
    return program.main(pointers.length, place(new Uint8Array(Uint32Array.of(...pointers, 0).buffer)));
  }

  try {
    // Emscripten would swallow a failure to make the instance, and then never answer.
    await new Promise((resolve, reject) => {
      /** @param {WebAssembly.Imports} imports @param {(made: WebAssembly.Instance) => void} accept */
      function instantiateWasm(imports, accept) {
        try {
          const instance = new WebAssembly.Instance(compiled, imports);
          program = /** @type {Exports} */ (/** @type {unknown} */ (instance.exports));
          accept(instance);
          return instance.exports;
        } catch (fault) {
          reject(fault);
          return {};
        }
      }
      link({ hostCall, instantiateWasm }).then(resolve, reject);
    });
    return start();
  } catch (fault) {
    if (fault instanceof Exit) return fault.status;
    host.write(2, encoder.encode(stopMessage(fault)));
    return 2;
  }
}

if (typeof module === "object") module.exports = { runProgram, textOf, bytesOfText, stopMessage, STRAY_BYTE };
