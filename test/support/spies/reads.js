// Reports on standard error which files are read, how many bytes of zips, and which modules are loaded.
import fs from "node:fs";
import { createRequire } from "node:module";

const { readFileSync, readSync } = fs;
const seen = { files: [], bytesInParts: 0 };
fs.readFileSync = (path, ...rest) => {
  seen.files.push(String(path));
  const counted = seen.bytesInParts;
  const result = readFileSync(path, ...rest);
  seen.bytesInParts = counted;
  return result;
};
fs.readSync = (...args) => {
  const length = readSync(...args);
  seen.bytesInParts += length;
  return length;
};
process.on("exit", () => {
  const modules = Object.keys(createRequire(import.meta.url).cache);
  fs.writeSync(2, `\nSEEN ${JSON.stringify({ ...seen, modules })}\n`);
});
