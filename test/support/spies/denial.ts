// Refuses to open what lies at DENIED, as macOS does. A file's mode would not stop tests that run as root.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { resolve } from "node:path";

for (const name of ["openSync", "readdirSync"]) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    if (!resolve(String(path)).startsWith(process.env.DENIED)) return real(path, ...rest);
    throw Object.assign(new Error("operation not permitted"), { code: "EPERM", path });
  };
}

syncBuiltinESMExports();
