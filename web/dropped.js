// @ts-check
// From what a browser hands over, by a drop or a file dialogue, to files in memory.
"use strict";

/**
 * One thing that was handed over. A file's `files` has only itself, and a folder's paths count from that folder.
 * @typedef {{name: string, isFolder: boolean, files: Folder, age: number, skipped: string[]}} Item
 */

/**
 * A file or folder that has not been read yet.
 * @typedef {{name: string, file?: () => Promise<File>, children?: () => Promise<Unread[]>}} Unread
 */

const [MOST_FILES, MOST_MEGABYTES] = [5000, 100];
const LEFT_OUT = "node_modules";

/** A `.git` only marks the top of a project, so it is kept as an empty file. */
const isGitMark = (/** @type {string} */ path) => nameOf(path) === ".git";
const nameOf = (/** @type {string} */ path) => path.slice(path.lastIndexOf("/") + 1);

/** @param {File} file @returns {Unread} */
const unreadFile = (file) => ({ name: file.name, file: async () => file });

/** @param {any} handle a FileSystemHandle, which TypeScript knows only in part @returns {Unread} */
function unreadHandle(handle) {
  if (handle.kind === "file") return { name: handle.name, file: () => handle.getFile() };
  const children = async () => {
    const found = [];
    for await (const child of handle.values()) found.push(unreadHandle(child));
    return found;
  };
  return { name: handle.name, children };
}

/** @param {FileSystemEntry} entry @returns {Unread} */
function unreadEntry(entry) {
  if (entry.isFile)
    return {
      name: entry.name,
      file: () => new Promise((...ends) => /** @type {FileSystemFileEntry} */ (entry).file(...ends)),
    };
  const children = async () => {
    const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
    const found = [];
    for (;;) {
      /** @type {FileSystemEntry[]} */
      const some = await new Promise((...ends) => reader.readEntries(...ends));
      if (!some.length) return found;
      found.push(...some.map(unreadEntry));
    }
  };
  return { name: entry.name, children };
}

/**
 * It has to be called while the drop is handled. Chromium lets a page from the disk read a folder only by its handle,
 * and other browsers have no handles.
 * @param {DataTransfer} transfer @returns {Promise<Unread[]>}
 */
function unreadOfDrop(transfer) {
  const unread = async (
    /** @type {DataTransferItem & {getAsFileSystemHandle?: () => Promise<unknown>}} */ item,
  ) => {
    const entry = item.webkitGetAsEntry();
    if (!entry?.isDirectory) return unreadFile(/** @type {File} */ (item.getAsFile()));
    return item.getAsFileSystemHandle ? unreadHandle(await item.getAsFileSystemHandle()) : unreadEntry(entry);
  };
  return Promise.all([...transfer.items].filter((item) => item.kind === "file").map(unread)).then(
    withTrueNames,
  );
}

/**
 * Of two things that are called `a.xml`, Chromium calls the second `a (1).xml`.
 * @param {Unread[]} dropped
 */
function withTrueNames(dropped) {
  return dropped.map((unread) => {
    const name = unread.name.replace(/ \(\d+\)(?=(\.[^.]*)?$)/, "");
    return dropped.some((other) => other.name === name) ? { ...unread, name } : unread;
  });
}

/**
 * A dialogue gives the files of a folder as one list, each with its path.
 * @param {File[]} files @returns {Unread[]}
 */
function unreadOfDialogue(files, depth = 0) {
  /** @type {Map<string, File[]>} */
  const folders = new Map();
  const here = [];
  for (const file of files) {
    const [name, ...below] = file.webkitRelativePath.split("/").slice(depth);
    if (!below.length) here.push(unreadFile(file));
    else if (folders.has(name)) folders.get(name)?.push(file);
    else folders.set(name, [file]);
  }
  return [
    ...here,
    ...[...folders].map(([name, inside]) => ({
      name,
      children: async () => unreadOfDialogue(inside, depth + 1),
    })),
  ];
}

/**
 * Throws if a file cannot be read, or if there is too much.
 * @param {Unread} top @param {AbortSignal} signal @returns {Promise<Item>}
 */
async function readItem(top, signal) {
  /** @type {Item} */
  const item = { name: top.name, isFolder: !top.file, files: new Map(), age: 0, skipped: [] };
  let size = 0;

  /** @param {Unread} unread @param {string} path */
  async function add(unread, path) {
    if (signal.aborted) throw new Error("you stopped this");
    if (isGitMark(path)) return void item.files.set(path, new Uint8Array());
    if (nameOf(path) === LEFT_OUT) return void item.skipped.push(`${top.name}/${path}`);
    for (const child of (await unread.children?.()) ?? [])
      await add(child, path ? `${path}/${child.name}` : child.name);
    const file = await unread.file?.();
    if (!file) return;
    size += file.size;
    if (item.files.size >= MOST_FILES || size > MOST_MEGABYTES * 1e6)
      throw new Error(
        `'${top.name}' has more than ${MOST_FILES} files or ${MOST_MEGABYTES} MB; open a smaller folder`,
      );
    item.files.set(path, new Uint8Array(await file.arrayBuffer()));
    item.age = Math.max(item.age, file.lastModified);
  }

  await add(top, item.isFolder ? "" : top.name);
  return item;
}
