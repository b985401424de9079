// Fails the first tries to rename onto each file, as Windows does while a virus scanner holds it.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const { renameSync } = fs;
const tries = new Map();
fs.renameSync = (from, to) => {
  tries.set(to, (tries.get(to) ?? 0) + 1);
  if (tries.get(to) > 2) return renameSync(from, to);
  throw Object.assign(new Error("operation not permitted"), { code: "EPERM", path: from });
};

syncBuiltinESMExports();
