// Runs charts on SCION. Reads one job a line and prints one trace a line, both as JSON; compare.py has the format.
"use strict";
const fs = require("fs");
const readline = require("readline");
const vm = require("vm");
const scxml = require("@scion-scxml/scxml");

const PATIENCE_MILLISECONDS = 3000;
const SECOND_PATIENCE_MILLISECONDS = 60000;
const MOST_TURNS = 1000;
const print = (trace) => process.stdout.write(JSON.stringify({ trace }) + "\n");

function pickEvent(job, active, pick) {
  let choices = job.handled[active[Math.floor(pick / 8) % active.length]] || [];
  if (choices.length === 0 || pick % 8 === 0) choices = job.events;
  return choices[Math.floor(pick / 1024) % choices.length];
}

// Pauses after each event, so that the caller can let invocations and sent events run.
function* run(job, model) {
  const trace = [];
  const full = new Error("the trace is full");
  const isFull = () => trace.length >= job.limit;
  const log = (...parts) => isFull() || trace.push(String(parts[parts.length - 1]));
  if (job.waits) console.log = log; // where an invoked chart logs
  const machine = new scxml.core.Statechart(model, { console: { log } });
  // An exception in an action is caught by the engine, so the way out is through a listener.
  machine.registerListener({ onSmallStepBegin: () => { if (isFull()) throw full; } });
  try {
    machine.start();
    yield trace;
    for (const pick of job.picks) {
      const active = machine.getConfiguration().sort();
      if (machine.isFinal() || active.length === 0) break;
      const event = pickEvent(job, active, pick);
      log(`${active.join(" ")} | ${machine.getSnapshot()[3].tried} | ${event}`);
      machine.gen(event);
      yield trace;
    }
  } catch (error) {
    if (error !== full) throw error;
  }
  return trace;
}

function runAtOnce(job, model) {
  const steps = run(job, model);
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

// Timers and reading a file each take one turn here, so that what the chart sets off comes in the same order in
// every run, and the driver can tell when it is over.
async function runWaiting(job, model) {
  const real = { setTimeout, clearTimeout, readFile: fs.readFile };
  let failure = null;
  process.removeAllListeners("uncaughtException").on("uncaughtException", (error) => (failure ??= error));
  globalThis.setTimeout = (callback) => setImmediate(() => failure || callback());
  globalThis.clearTimeout = clearImmediate;
  fs.readFile = (path, encoding, callback) => setImmediate(callback, null, fs.readFileSync(path, encoding));
  try {
    const steps = run(job, model);
    for (;;) {
      const { done, value: trace } = steps.next();
      if (done) return trace;
      for (let turn = 0; turn < MOST_TURNS && process.getActiveResourcesInfo().includes("Immediate"); turn++)
        await new Promise(setImmediate);
      if (failure) throw failure;
    }
  } finally {
    ({ setTimeout: globalThis.setTimeout, clearTimeout: globalThis.clearTimeout, readFile: fs.readFile } = real);
    console.log = () => {};
  }
}

// SCION can throw from a later turn while it prepares a chart that it could not compile.
function load(job) {
  return new Promise((resolve, reject) => {
    process.removeAllListeners("uncaughtException").once("uncaughtException", reject);
    scxml.documentStringToModel(job.path || "chart.scxml", job.chart, (error, model) =>
      error ? reject(error) : model.prepare((failure, prepared) => (failure ? reject(failure) : resolve(prepared))));
  });
}

async function main() {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const job = JSON.parse(line);
    try {
      const model = await load(job);
      const timeout = job.is_second_try ? SECOND_PATIENCE_MILLISECONDS : PATIENCE_MILLISECONDS;
      print(job.waits ? await runWaiting(job, model) : vm.runInNewContext("go()", { go: () => runAtOnce(job, model) }, { timeout }));
    } catch (error) {
      if (process.env.VERBOSE) console.error(error);
      print(null);
    }
  }
}

console.log = console.warn = () => {};
main();
