// @ts-check
// A ZIP archive without compression, since a browser can download files but no folder.
"use strict";

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** @param {Uint8Array} bytes */
const crc32 = (bytes) => ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8), -1);

const twoBytes = (/** @type {number} */ number) => [number & 0xff, (number >>> 8) & 0xff];
const fourBytes = (/** @type {number} */ number) => [...twoBytes(number), ...twoBytes(number >>> 16)];

/** @param {Folder} files fewer than 65,536, and under 4 GB together */
function zipOf(files) {
  const [VERSION, NAMES_ARE_UTF8, STORED, MADE_ON_UNIX, PLAIN_FILE] = [20, 0x800, 0, 0x300, 0o100644 << 16];
  const now = new Date();
  const time = (now.getHours() << 11) | (now.getMinutes() << 5) | (now.getSeconds() >> 1);
  const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  /** @type {Uint8Array[][]} */
  const [body, directory] = [[], []];
  let offset = 0;
  for (const [path, bytes] of files) {
    const name = new TextEncoder().encode(path);
    const facts = [
      ...[VERSION, NAMES_ARE_UTF8, STORED, time, date].flatMap(twoBytes),
      ...[crc32(bytes), bytes.length, bytes.length].flatMap(fourBytes),
      ...[name.length, 0].flatMap(twoBytes),
    ];
    const header = Uint8Array.of(...fourBytes(0x04034b50), ...facts, ...name);
    const whereabouts = [...[0, 0, 0].flatMap(twoBytes), ...[PLAIN_FILE, offset].flatMap(fourBytes)];
    directory.push(
      Uint8Array.of(
        ...fourBytes(0x02014b50),
        ...twoBytes(MADE_ON_UNIX | VERSION),
        ...facts,
        ...whereabouts,
        ...name,
      ),
    );
    body.push(header, bytes);
    offset += header.length + bytes.length;
  }
  const counts = [0, 0, files.size, files.size].flatMap(twoBytes);
  const end = Uint8Array.of(
    ...counts,
    ...[new Blob(directory).size, offset].flatMap(fourBytes),
    ...twoBytes(0),
  );
  return new Blob([...body, ...directory, Uint8Array.from(fourBytes(0x06054b50)), end]);
}
