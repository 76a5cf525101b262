// @ts-check
// Between two threads: one enters the gate while it replaces files, and the other closes it before it ends the process.
"use strict";

const [IS_INSIDE, IS_CLOSED] = [0, 1];

class Gate {
  /** @param {SharedArrayBuffer} shared that of the other thread's gate */
  constructor(shared = new SharedArrayBuffer(8)) {
    this.shared = shared;
    this.flags = new Int32Array(shared);
  }

  /** Never returns once the gate is closed. */
  enter() {
    Atomics.store(this.flags, IS_INSIDE, 1);
    if (Atomics.load(this.flags, IS_CLOSED)) this.leave();
  }

  /** Never returns once the gate is closed. */
  leave() {
    Atomics.store(this.flags, IS_INSIDE, 0);
    Atomics.notify(this.flags, IS_INSIDE);
    Atomics.wait(this.flags, IS_CLOSED, 1);
  }

  /** Returns when the other thread is outside, where it then stays. */
  close() {
    Atomics.store(this.flags, IS_CLOSED, 1);
    Atomics.wait(this.flags, IS_INSIDE, 1);
  }
}

module.exports = { Gate };
