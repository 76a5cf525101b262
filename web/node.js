#!/usr/bin/env node
// @ts-check
// The npm package's command. Node hears of a signal only when it is idle, so the program has a thread of its own, and
// this one waits for its end or for an interrupt.
"use strict";

// Node's own codes for a run that merely stops are 0 and 1, which here mean results.
const EXIT_TROUBLE = 2;
process.exitCode = EXIT_TROUBLE;

const fs = require("fs");
const { Worker, receiveMessageOnPort, MessageChannel } = require("worker_threads");
const { Gate } = require("./gate.js");
const { textOf, stopMessage } = require("./program.js");

/**
 * What the program's thread tells this one.
 * @typedef {object} Message
 * @property {number} [status] it has run to its end
 * @property {Uint8Array[]} [temporaries] the files to remove, should it not go on
 * @property {{descriptor: number, bytes: Uint8Array}} [console] text to show
 */

/** Node replaces the bytes of a word that is not UTF-8. Linux still has them. */
function commandLine() {
  const words = process.argv.slice(2);
  if (process.platform !== "linux" || !words.some((word) => word.includes("\ufffd"))) return words;
  const all = fs.readFileSync("/proc/self/cmdline", "latin1").split("\0");
  return all.slice(-1 - words.length, -1).map((word) => textOf(Buffer.from(word, "latin1")));
}

const gate = new Gate();
const { port1: inbox, port2: outbox } = new MessageChannel();
/** @type {Message} */
const latest = {};
/** @type {unknown} */
let fault = "it gave no result";

/** @param {Message} message */
function receive(message) {
  Object.assign(latest, message);
  if (message.console)
    (message.console.descriptor === 1 ? process.stdout : process.stderr).write(message.console.bytes);
}

function tidyUp() {
  for (let next; (next = receiveMessageOnPort(inbox)); ) receive(next.message);
  inbox.close();
  for (const path of latest.temporaries ?? []) fs.rmSync(Buffer.from(path), { force: true });
}

/** @param {NodeJS.Signals} signal */
function interrupt(signal) {
  gate.close();
  tidyUp();
  process.removeAllListeners(signal);
  // Windows cannot send every signal that it reports.
  process.kill(process.pid, process.platform === "win32" ? "SIGKILL" : signal);
}

process.on("uncaughtException", (error) => void (fault = error));
process.on("exit", () => {
  process.exitCode = latest.status ?? EXIT_TROUBLE;
  if (latest.status === undefined) fs.writeSync(2, stopMessage(fault));
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", process.platform === "win32" ? "SIGBREAK" : "SIGQUIT"])
  process.on(signal, interrupt);

// Otherwise Windows would take a git.exe from the folder of the charts.
if (process.platform === "win32") process.env.NoDefaultCurrentDirectoryInExePath = "1";
const mask = process.umask(0);
process.umask(mask);
const workerData = { words: commandLine(), mask, gate: gate.shared, outbox };
// To pass on the thread's own streams, Node would open ours, and make a shared pipe one that does not wait.
new Worker(`${__dirname}/node_host.js`, {
  workerData,
  transferList: [outbox],
  stdout: true,
  stderr: true,
}).on("exit", tidyUp);
inbox.on("message", receive);
