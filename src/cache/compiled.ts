// How the binary loads the engine's bundle: with the code that V8 compiled for the same job before.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import type { Engine } from "../load-engine.js";
import { PACKAGE_ROOT } from "../package.js";
import { stampOf } from "./stamps.js";
import { UserCache } from "./user-cache.js";

const BUNDLE = "dist/engine.cjs";

let engine: Engine | undefined;

export async function loadEngine(site: string, job: keyof Engine): Promise<Engine> {
  engine ??= load(UserCache.outside(site), job);
  return engine;
}

function load(cache: UserCache | undefined, job: string): Engine {
  const filename = join(PACKAGE_ROOT, BUNDLE);
  // V8 itself compares only the source's length.
  const key = { name: `${job} ${filename}`, stamp: `${process.version} ${stampOf(PACKAGE_ROOT, BUNDLE)}` };
  const cachedData = cache?.read(key);
  const source = `(function (module, require, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData });

  if (!cachedData || script.cachedDataRejected) {
    // Functions are compiled at their first call, so only a job that got to its end has all that it needs.
    process.once("exit", (status) => status === 0 && cache?.write(key, script.createCachedData()));
  }
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(filename), filename, dirname(filename));
  return module.exports as Engine;
}
