// @ts-check
// Decides what was handed over: one project, or two versions. The program says which files are charts, and what they use.
"use strict";

/** @typedef {{name: string, files: Folder, charts: ChartFacts[]}} Version */
/**
 * It has one version, or an old and a new one, or none if nothing can be opened. `scenarios` is a file of them that came alone.
 * @typedef {{versions: Version[], messages: Message[], scenarios?: Item}} Opening
 */
/** @typedef {Version & {messages: Message[]}} Surveyed */

/** @param {string} start of each path @param {Folder} files @returns {[string, Uint8Array][]} */
const inside = (start, files) => [...files].map(([path, bytes]) => [start + path, bytes]);
const usedBy = (/** @type {ChartFacts} */ chart) =>
  [...chart.includes, ...chart.invokes].filter((path) => path !== chart.file);
const quoted = (/** @type {string[]} */ names) => names.map((name) => `'${name}'`).join(", ");

/**
 * Makes the folder the top of a project, so that a chart's includes are opened anywhere in it. Only versions under
 * review get this mark: a step has to do just what its command line does in the user's folder.
 * @param {Folder} files @returns {Folder}
 */
const withTopMarked = (files) => new Map([...files, [".git", new Uint8Array()]]);

/**
 * The charts that no other one includes or invokes.
 * @param {ChartFacts[]} charts
 */
function topCharts(charts) {
  const used = new Set(charts.flatMap(usedBy));
  return charts.filter((chart) => !used.has(chart.file));
}

/**
 * A folder's charts are those that the command line finds in it. If there are none, or if the files were picked
 * one by one, a chart may have any name.
 * @param {string} name @param {Folder} files @param {boolean} takesAnyName @param {AbortSignal} signal @returns {Promise<Surveyed>}
 */
async function survey(name, files, takesAnyName, signal) {
  const outcome = await run(["--list=json", ...(takesAnyName ? ["--include=*"] : []), "."], files, signal);
  const charts = recordsOf(outcome, "chart");
  if (!charts.length && !takesAnyName && !outcome.isCutShort) return survey(name, files, true, signal);
  const inOwnWords = (/** @type {Message} */ message) =>
    message.name === "no-charts" ? remark("error", `There is no SCXML chart in ${quoted([name])}.`) : message;
  return { name, files, charts, messages: recordsOf(outcome, "message").map(inOwnWords) };
}

/**
 * A loose file has lost its folder. It belongs where an include misses a file of its name, if there is just one such place.
 * @param {Version} version @param {string} name @returns {string[]} those places
 */
function placesFor({ files, charts }, name) {
  const included = new Set(charts.filter((chart) => chart.file !== name).flatMap((chart) => chart.includes));
  return included.has(name)
    ? []
    : [...included].filter((path) => !files.has(path) && nameOf(path).normalize() === name.normalize());
}

const isBelow = (/** @type {string} */ path) => !/^(\.\.\/|\/|\w+:)/.test(path);

/**
 * Files and folders that lie side by side. Each file that is put in its place may include the next.
 * @param {Item[]} items @param {AbortSignal} signal @returns {Promise<Surveyed>}
 */
async function surveyTogether(items, signal) {
  const files = new Map(
    items.flatMap((item) => (item.isFolder ? inside(`${item.name}/`, item.files) : [...item.files])),
  );
  const loose = new Set(items.filter((item) => !item.isFolder).map((item) => item.name));
  const name = items.map((item) => item.name).join(", ");
  const notes = [];
  for (;;) {
    const found = await survey(name, files, loose.size > 0, signal);
    const wanted = [...loose]
      .map((file) => ({ file, places: placesFor(found, file) }))
      .filter(({ places }) => places.length);
    const certain = wanted.filter(({ places }) => places.length === 1 && isBelow(places[0]));
    if (!certain.length) {
      for (const { file, places } of wanted)
        notes.push(
          remark(
            "warning",
            `'${file}' is not taken for ${quoted(places)}. Open the folder that holds all the files.`,
          ),
        );
      return { ...found, messages: [...notes, ...found.messages] };
    }
    for (const { file, places } of certain) {
      files.set(places[0], /** @type {Uint8Array} */ (files.get(file)));
      files.delete(file);
      loose.delete(file);
      notes.push(remark("note", `'${file}' is taken for '${places[0]}'.`));
    }
  }
}

/**
 * The message as the comparison will give it, so that it is shown once.
 * @param {Message} message @param {string} side
 */
const placed = (message, side) => ({ ...message, file: message.file && side + message.file });

/** @param {Surveyed} found @returns {Opening} */
const asProject = (found) => ({ versions: found.charts.length ? [found] : [], messages: found.messages });

/** @param {{files: Folder}[]} pair @param {string} path */
function isSameIn(pair, path) {
  const [older, newer] = pair.map((version) => version.files.get(path) ?? new Uint8Array());
  return older.length === newer.length && older.every((byte, i) => byte === newer[i]);
}

/** @param {string} lead @param {string[]} paths @returns {Message[]} none if there are no paths */
function noteOf(lead, paths) {
  const more = paths.length > 5 ? ` and ${paths.length - 5} more` : "";
  return paths.length ? [remark("note", `${lead}: ${quoted(paths.slice(0, 5))}${more}.`)] : [];
}

/** @param {Surveyed} version @param {ChartFacts} chart */
const opensAllIncludes = ({ files, messages }, chart) =>
  chart.includes.every((path) => files.has(path)) &&
  !messages.some(
    ({ name, file }) => name === "include" && [chart.file, ...chart.includes].includes(file ?? ""),
  );

/**
 * A script file, say, can change behaviour although each chart is proved to be the same.
 * @param {Surveyed[]} pair
 */
function noteUncompared(pair) {
  const ofCharts = new Set(
    pair.flatMap((version) => version.charts).flatMap((chart) => [chart.file, ...chart.includes]),
  );
  const inDoubt = new Set(
    pair.flatMap((version) =>
      version.charts.flatMap((chart) => (opensAllIncludes(version, chart) ? [] : chart.includes)),
    ),
  );
  const paths = new Set(pair.flatMap((version) => [...version.files.keys()]));
  const differing = [...paths].filter((path) => !isSameIn(pair, path));
  return [
    ...noteOf(
      "Not every include is opened, so the list may lack the changes to these files",
      differing.filter((path) => inDoubt.has(path)),
    ),
    ...noteOf(
      "Other files differ too, and are not compared",
      differing.filter((path) => !ofCharts.has(path)),
    ),
  ];
}

/**
 * Two folders, or two files of one name. Null if they are no versions of each other.
 * @param {Item[]} items the older first @param {AbortSignal} signal @returns {Promise<Opening | null>}
 */
async function asSeparateVersions(items, signal) {
  const versions = await Promise.all(
    items.map(async ({ name, files, isFolder }) => ({
      ...(await survey(name, withTopMarked(files), !isFolder, signal)),
      files,
    })),
  );
  const [older, newer] = versions.map((version) => version.charts.map((chart) => chart.file));
  if (!older.some((path) => newer.includes(path)) && !(older.length === 1 && newer.length === 1)) return null;
  const messages = versions.flatMap((version, i) =>
    version.messages.map((message) => placed(message, SIDES[i])),
  );
  return { versions, messages: [...noteUncompared(versions), ...messages] };
}

/**
 * Two charts from one folder. Each keeps all the other files.
 * @param {Surveyed} found @param {ChartFacts[]} charts the older first @returns {Opening}
 */
function asNeighbouringVersions(found, charts) {
  const versions = charts.map((chart, i) => ({
    name: chart.file,
    files: new Map([...found.files].filter(([path]) => path !== charts[1 - i].file)),
    charts: [chart],
  }));
  const shared = charts[0].includes.filter(
    (path) => found.files.has(path) && charts[1].includes.includes(path),
  );
  const warning = remark(
    "warning",
    `Both versions are read with the same ${quoted(shared)}. If each has its own, open their two folders.`,
  );
  const messages = found.messages.map((message) => {
    const side = charts.findIndex((chart) => [chart.file, ...chart.includes].includes(message.file ?? ""));
    return side < 0 ? message : placed(message, SIDES[side]);
  });
  return { versions, messages: [...(shared.length ? [warning] : []), ...messages] };
}

/** @param {Item[]} items the oldest first @param {AbortSignal} signal @returns {Promise<Opening>} */
async function openingOf(items, signal) {
  if (items.length === 1 && items[0].isFolder)
    return asProject(await survey(items[0].name, items[0].files, false, signal));
  if (items.length === 1 && items[0].name.endsWith(".scenario"))
    return {
      versions: [],
      messages: [remark("error", `Open the chart first, and then '${items[0].name}'.`)],
      scenarios: items[0],
    };
  const names = items.map((item) => item.name);
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice !== undefined) {
    const refusal = remark(
      "error",
      `Two of these are called '${twice}', and a browser does not tell where each is from. Open the folder of the project, or the two folders of its versions.`,
    );
    return (
      (items.length === 2 && (await asSeparateVersions(items, signal))) || {
        versions: [],
        messages: [refusal],
      }
    );
  }
  const found = await surveyTogether(items, signal);
  if (items.length === 2 && items.every((item) => item.isFolder)) {
    const topOf = (/** @type {string} */ path) => path.split("/")[0];
    const crosses = (/** @type {ChartFacts} */ chart) =>
      usedBy(chart).some((path) => found.files.has(path) && topOf(path) !== topOf(chart.file));
    return (!found.charts.some(crosses) && (await asSeparateVersions(items, signal))) || asProject(found);
  }
  const loose = names.flatMap((name) => topCharts(found.charts).filter((chart) => chart.file === name));
  return found.charts.length === 2 && loose.length === 2
    ? asNeighbouringVersions(found, loose)
    : asProject(found);
}

/** @param {Promise<Unread[]> | Unread[]} given @param {AbortSignal} signal @returns {Promise<Opening>} */
async function readOpening(given, signal) {
  let items;
  try {
    items = await Promise.all((await given).map((unread) => readItem(unread, signal)));
  } catch (fault) {
    return {
      versions: [],
      messages: [remark("error", `Nothing was opened: ${/** @type {Error} */ (fault).message}`)],
    };
  }
  const { versions, messages, scenarios } = await openingOf(
    items.sort((a, b) => a.age - b.age),
    signal,
  );
  const skipped = items
    .flatMap((item) => item.skipped)
    .map((path) => remark("note", `'${path}' is left out.`));
  const used = new Set(versions.flatMap((version) => version.charts).flatMap(usedBy));
  const missed = noteOf(
    "The charts need files that are left out, and that only the command line reads",
    [...used].filter((path) => path.split("/").includes(LEFT_OUT)),
  );
  return {
    versions: signal.aborted ? [] : versions,
    messages: [...missed, ...messages, ...skipped],
    scenarios,
  };
}
