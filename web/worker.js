// @ts-check
// The workbench's worker. It runs one command line at a time on files in memory, so that the page never waits.
"use strict";

/** @typedef {Map<string, Uint8Array>} Folder by path from the current folder */
/** @typedef {{program: WebAssembly.Module, words: string[], files: Folder, input: string}} Order */
/** @typedef {{status: number, output: Uint8Array, records: Told[], files: Folder, isCutShort?: boolean}} Outcome */

/**
 * The records of schemas/messages.schema.json, as far as the workbench reads them.
 * @typedef {Message | Summary | Offer | ChartFacts | Played | Outlook | Question | {kind: "written", file: string}} Told
 * @typedef {{kind: "message", severity: "note" | "warning" | "error", text: string, options: string[]} & MessagePlace} Message
 * @typedef {{name?: string, file?: string, line?: number, column?: number, excerpt?: string}} MessagePlace
 * @typedef {Record<"width" | "transitions" | "states" | "crossings", number>} Figures
 * @typedef {{kind: "summary", text: string, before?: Figures, after?: Figures, changed?: boolean, trusts_code?: boolean}} Summary
 * @typedef {{kind: "offer", command: string[], name: string, members: string[], reason: string, gain: string}} Offer
 * @typedef {{id: string | null, depth: number, has_children: boolean}} StateFacts
 * @typedef {{kind: "chart", file: string, states: StateFacts[], includes: string[], invokes: string[]}} ChartFacts
 * @typedef {{step: string | null, time: string, active: string[], taken: number[], comments: string[], has_ended: boolean}} Moment
 * @typedef {{kind: "scenario", moments: Moment[]}} Played
 * @typedef {{event: string, transition?: number, is_taken: boolean | null, takes_anything: boolean | null}} Forecast
 * @typedef {{events: Forecast[], eventless: number[], timers: {event: string, left: string}[]}} Choices
 * @typedef {{kind: "outlook", assumptions: {guard: string, truth: boolean}[], skips_code: boolean} & Choices} Outlook
 * @typedef {{kind: "question", guard: string, cause: string}} Question
 */

const HERE = "/charts/";
const [FILE_MODE, FOLDER_MODE, STREAM_MODE] = [0o100644, 0o40755, 0o10600];

/** @param {string} code @returns {never} */
function fail(code) {
  throw Object.assign(new Error(code), { code });
}

/** @param {string} path */
function absolute(path) {
  const names = [];
  for (const name of (path.startsWith("/") ? path : HERE + path).split("/")) {
    if (name === "..") names.pop();
    else if (name && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

/** @param {Uint8Array[]} pieces */
function joined(pieces) {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((start, piece) => (whole.set(piece, start), start + piece.length), 0);
  return whole;
}

/**
 * A folder exists if a file lies in it.
 * @param {Map<string, Uint8Array>} files by absolute path @param {Uint8Array[][]} streams what 0, 1 and 2 were given
 * @param {Uint8Array} input what 0 has to give
 * @returns {import("./program.js").Host}
 */
function memoryHost(files, streams, input) {
  /**
   * By descriptor, less three.
   * @type {{path: string, read: number}[]}
   */
  const opened = [];
  const standardInput = { path: "", read: 0 };
  const namesIn = (/** @type {string} */ folder) => {
    const start = absolute(folder).replace(/\/?$/, "/");
    return [
      ...new Set(
        [...files.keys()]
          .filter((path) => path.startsWith(start))
          .map((path) => path.slice(start.length).split("/")[0]),
      ),
    ];
  };
  const bytesOf = (/** @type {string} */ path) =>
    files.get(absolute(path)) ?? fail(namesIn(path).length ? "EISDIR" : "ENOENT");

  /** @param {string | number} file */
  function status(file) {
    const path = typeof file === "string" ? absolute(file) : opened[file - 3]?.path;
    const mode = !path
      ? STREAM_MODE
      : files.has(path)
        ? FILE_MODE
        : namesIn(path).length
          ? FOLDER_MODE
          : fail("ENOENT");
    return { mode, size: files.get(path)?.length ?? 0, identity: path ?? "", user: 0, group: 0 };
  }

  return {
    typedPath: (name) => name,
    open: (path, flags) => {
      if (flags !== "wx") bytesOf(path);
      else if (files.has(absolute(path))) fail("EEXIST");
      else if (!absolute(path).startsWith(HERE)) fail("EACCES");
      else files.set(absolute(path), new Uint8Array());
      return opened.push({ path: absolute(path), read: 0 }) + 2;
    },
    close: () => {},
    read: (descriptor, room) => {
      const file = descriptor === 0 ? standardInput : (opened[descriptor - 3] ?? fail("EBADF"));
      const piece = (descriptor === 0 ? input : bytesOf(file.path)).subarray(
        file.read,
        file.read + room.length,
      );
      room.set(piece);
      file.read += piece.length;
      return piece.length;
    },
    write: (descriptor, bytes) => {
      const path = opened[descriptor - 3]?.path;
      if (path) files.set(path, joined([bytesOf(path), bytes]));
      else streams[descriptor].push(bytes.slice());
      return bytes.length;
    },
    status,
    readLink: () => fail("EINVAL"),
    realPath: (path) => (status(path), absolute(path)),
    list: namesIn,
    rename: (older, newer) => {
      files.set(absolute(newer), bytesOf(older));
      files.delete(absolute(older));
    },
    remove: (path) => void files.delete(absolute(path)),
    makeFolder: () => {},
    access: (path) => void status(path),
    run: () => fail("ENOENT"),
    // The page ends a worker that takes too long.
    limit: (_, job) => (job(), true),
  };
}

/** The bundle puts program.js and Emscripten's part before this script. */
const bundled =
  /** @type {{runProgram: typeof import("./program.js").runProgram, linkProgram: (options: object) => Promise<unknown>}} */ (
    /** @type {unknown} */ (self)
  );

/**
 * A program that is dying may print plain text.
 * @param {string} line of standard error @returns {Told}
 */
function recordOf(line) {
  try {
    const record = JSON.parse(line);
    if (record.kind) return record;
  } catch {}
  return { kind: "message", severity: "error", text: line, options: [] };
}

self.addEventListener("message", async (/** @type {MessageEvent<Order>} */ { data }) => {
  const files = new Map([...data.files].map(([path, bytes]) => [absolute(path), bytes]));
  /** @type {Uint8Array[][]} */
  const streams = [[], [], []];
  const host = memoryHost(files, streams, new TextEncoder().encode(data.input));
  const status = await bundled.runProgram(bundled.linkProgram, data.program, host, [
    "--messages=json",
    ...data.words,
  ]);
  /** @type {Outcome} */
  const outcome = {
    status,
    output: joined(streams[1]),
    records: new TextDecoder().decode(joined(streams[2])).split("\n").filter(Boolean).map(recordOf),
    files: new Map([...files].map(([path, bytes]) => [path.slice(HERE.length), bytes])),
  };
  self.postMessage(outcome);
});
