// @ts-check
// `node web/bundle.js FOLDER VERSION` prints the workbench as one HTML file. FOLDER has the WebAssembly build.
"use strict";

const fs = require("fs");

/** Each is a chart, and the files that are opened with it. */
const SAMPLES = [["kiosk.scxml"], ["robot.scxml"], ["coffee.scxml"], ["phone.scxml", "phone.scenario"]];
const [build, version] = process.argv.slice(2);

const own = (/** @type {string} */ name) => fs.readFileSync(`${__dirname}/${name}`, "utf8");

/** @param {string} id @param {Buffer} bytes */
const embed = (id, bytes, attributes = "") =>
  `<script type="text/plain" id="${id}"${attributes}>${bytes.toString("base64")}</script>`;

const worker = [
  fs.readFileSync(`${build}/scxml-refactor.js`, "utf8"),
  own("program.js"),
  own("worker.js"),
].join("\n");

/** @type {Record<string, string>} */
const parts = {
  VERSION: version,
  STYLE: own("workbench.css"),
  SCRIPT: [
    "runner.js",
    "zip.js",
    "dropped.js",
    "opening.js",
    "state.js",
    "view.js",
    "play_view.js",
    "play.js",
    "workbench.js",
  ]
    .map(own)
    .join("\n"),
  NOTICES: fs.readFileSync(`${build}/NOTICES.txt`, "utf8").replace(/&/g, "&amp;").replace(/</g, "&lt;"),
  EMBEDDED: [
    embed("wasm", fs.readFileSync(`${build}/scxml-refactor.wasm`)),
    embed("worker", Buffer.from(worker)),
    ...SAMPLES.flatMap((names) =>
      names.map((name) =>
        embed(name, fs.readFileSync(`${__dirname}/../samples/${name}`), ` data-sample="${names[0]}"`),
      ),
    ),
  ].join("\n"),
};
process.stdout.write(own("workbench.html").replace(/@([A-Z]+)@/g, (_, name) => parts[name]));
