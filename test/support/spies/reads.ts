// Reports on standard error which files are read, how many bytes of zips, and which modules are loaded.
import fs from "node:fs";
import { Session } from "node:inspector";
import { syncBuiltinESMExports } from "node:module";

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
syncBuiltinESMExports();

process.on("exit", () => {
  // The debugger lists ES modules too, which require.cache does not.
  const modules = [];
  const session = new Session();
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) => modules.push(params.url));
  session.post("Debugger.enable");
  session.disconnect();
  fs.writeSync(2, `\nSEEN ${JSON.stringify({ ...seen, modules })}\n`);
});
