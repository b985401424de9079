// Makes standard error pass for a terminal, and the clock run fast, so that any run counts as long.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const { fstatSync } = fs;
fs.fstatSync = (descriptor) => (descriptor === 2 ? { isCharacterDevice: () => true } : fstatSync(descriptor));
process.stderr.isTTY = true;

const { now } = Date;
let calls = 0;
Date.now = () => now() + 600 * Math.min(calls++, 1);

syncBuiltinESMExports();
