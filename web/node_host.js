// @ts-check
// The thread in which node.js runs the program, on Node's file system.
// The program knows a path such as C:\a\b as /C:/a/b, and \\server\share as /UNC:/server/share.
"use strict";

const fs = require("fs");
const { workerData } = require("worker_threads");
const { Gate } = require("./gate.js");
const { runProgram, textOf, bytesOfText, STRAY_BYTE } = require("./program.js");

/** @param {import("./node.js").Message} message */
const tell = (message) => workerData.outbox.postMessage(message);
const gate = new Gate(workerData.gate);
/**
 * The only files that the program creates are those that it then renames or removes.
 * @type {Set<string>}
 */
const temporaries = new Set();

const isWindows = process.platform === "win32";

/** @param {string} path */
const slashed = (path) =>
  isWindows
    ? path
        .replace(/\\/g, "/")
        .replace(/^\/\/\?\/(?=[a-z]:)/i, "")
        .replace(/^\/\/(\?\/UNC\/)?/, "/UNC:/")
    : path;
/** @param {string} path */
const rooted = (path) => (isWindows ? slashed(path).replace(/^(?=[a-z]:)/i, "/") : path);
/** @param {string} path */
const unrooted = (path) =>
  isWindows ? path.replace(/^\/UNC:\//, "//").replace(/^\/([a-z]:)\/?/i, "$1/") : path;
/** @param {string} path */
const native = (path) => Buffer.from(bytesOfText(unrooted(path)));

/** @param {string} folder */
const list = (folder) => fs.readdirSync(native(folder), "buffer").map(textOf);

/**
 * Windows' shells leave `*` and `?` to the program, and no name there has one. As in a POSIX shell, they match no
 * slash and no leading dot.
 * @param {string} pattern @returns {string[]}
 */
function expand(pattern) {
  const [, folder, name, rest] = /^((?:[^*?]*\/)?)([^/]*[*?][^/]*)(.*)$/s.exec(pattern) ?? [];
  if (!name) return fs.existsSync(native(pattern)) ? [pattern] : [];
  if (!fs.existsSync(native(`${folder}.`))) return [];
  const source = name
    .replace(/[$()+.[\]^{|}]/g, "\\$&")
    .replaceAll("?", ".")
    .replaceAll("*", ".*");
  const matcher = new RegExp(`^${name.startsWith(".") ? "" : "(?!\\.)"}${source}$`, "isu");
  const found = list(`${folder}.`).filter((entry) => matcher.test(entry));
  return found.sort().flatMap((entry) => (rest ? expand(folder + entry + rest) : [folder + entry]));
}

/**
 * Another program may have left a shared pipe or terminal in a mode that does not wait.
 * @param {() => number} transfer
 */
function patiently(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (fault) {
      const code = /** @type {{code?: string}} */ (fault).code;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw fault;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** @param {number} descriptor */
const isTerminal = (descriptor) =>
  fs.fstatSync(descriptor).isCharacterDevice() && require("tty").isatty(descriptor);

/** @param {number} descriptor @param {Uint8Array} bytes */
function write(descriptor, bytes) {
  // Windows' console takes UTF-8 only through Node's streams.
  if (!isWindows || descriptor > 2 || !isTerminal(descriptor))
    return patiently(() => fs.writeSync(descriptor, bytes));
  tell({ console: { descriptor, bytes: bytes.slice() } });
  return bytes.length;
}

/** @type {import("./program.js").Host["status"]} */
function status(file, followsLink) {
  const exact = /** @type {const} */ ({ bigint: true });
  const found =
    typeof file === "number"
      ? fs.fstatSync(file, exact)
      : followsLink
        ? fs.statSync(native(file), exact)
        : fs.lstatSync(native(file), exact);
  return {
    mode: Number(found.mode),
    size: Number(found.size),
    identity: `${found.dev}:${found.ino}`,
    user: Number(found.uid),
    group: Number(found.gid),
  };
}

/** @type {import("./program.js").Host["run"]} */
function run([program, ...words], hidden) {
  // Node cannot pass on a word that is not Unicode.
  if (words.some((word) => STRAY_BYTE.test(word)))
    throw Object.assign(new Error(program), { code: "EINVAL" });
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !hidden.includes(name)));
  const done = require("child_process").spawnSync(program, words.map(unrooted), {
    env,
    maxBuffer: 1 << 30,
    stdio: ["ignore", "pipe", "pipe"],
  });
  if (done.error) throw done.error;
  return { status: done.status ?? 1, output: done.stdout, complaint: done.stderr };
}

/** @type {import("./program.js").Host["limit"]} */
function limit(seconds, job) {
  try {
    require("vm").runInNewContext("job()", { job }, { timeout: Math.min(seconds * 1000, 2 ** 31 - 1) });
    return true;
  } catch (fault) {
    if (/** @type {{code?: string}} */ (fault).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw fault;
  }
}

/** @param {boolean} isHeld */
function holdInterrupts(isHeld) {
  if (isHeld) return gate.enter();
  tell({ temporaries: [...temporaries].map(native) });
  gate.leave();
}

/** @type {import("./program.js").Host} */
const host = {
  typedPath: slashed,
  expand: (pattern) => (isWindows ? expand(pattern) : []),
  open: (path, flags) => {
    const descriptor = fs.openSync(native(path), flags, 0o600);
    if (flags === "wx") temporaries.add(path);
    return descriptor;
  },
  close: fs.closeSync,
  read: (descriptor, bytes) => patiently(() => fs.readSync(descriptor, bytes, 0, bytes.length, null)),
  write,
  status,
  readLink: (path) => rooted(textOf(fs.readlinkSync(native(path), "buffer"))),
  realPath: (path) => rooted(textOf(fs.realpathSync.native(native(path), "buffer"))).replace(/(?<=.)\/$/, ""),
  list,
  rename: (older, newer) => {
    fs.renameSync(native(older), native(newer));
    temporaries.delete(older);
  },
  remove: (path) => {
    fs.unlinkSync(native(path));
    temporaries.delete(path);
  },
  holdInterrupts,
  makeFolder: (path) => {
    // Windows has another error for a drive.
    if (fs.existsSync(native(path))) throw Object.assign(new Error(path), { code: "EEXIST" });
    fs.mkdirSync(native(path));
  },
  access: (path, use) => fs.accessSync(native(path), use),
  setMode: fs.fchmodSync,
  setOwner: fs.fchownSync,
  sync: fs.fsyncSync,
  mask: () => workerData.mask,
  isTerminal,
  variable: (name) => process.env[name],
  run,
  limit,
};

const compiled = new WebAssembly.Module(fs.readFileSync(`${__dirname}/scxml-refactor.wasm`));
runProgram(require(`${__dirname}/scxml-refactor.js`), compiled, host, workerData.words)
  .finally(() => holdInterrupts(false))
  .then((status) => tell({ status }));
