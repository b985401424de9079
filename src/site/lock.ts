import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fs from "fs-extra";
import { digest } from "../base/digest.js";
import { errorCode, refuse } from "../base/problems.js";
import { STATE_DIR } from "./names.js";

const HEARTBEAT = 2000;
const SILENT_FOR_DEAD = 60_000;
const RUN = /^run-(\w+)-(\d+)-\w+$/;

/** The right to write to a site. The lock's folder also holds the run's staged files. */
export interface Lock {
  dir: string;
  release(): void;
}

/**
 * Each run creates its own folder, and holds the lock if it then sees no other live run. No run takes over
 * another's folder, so two runs can't both inherit the lock of a dead one.
 */
export async function lockSite(
  root: string,
  onDead: (dir: string) => void,
  onWait?: () => void,
): Promise<Lock> {
  const state = join(root, STATE_DIR);
  if (fs.lstatSync(state, { throwIfNoEntry: false })?.isDirectory() === false) {
    refuse({
      file: STATE_DIR,
      message: "should be a plain folder.",
      hint: "Delete it. The next run makes it again.",
    });
  }
  const host = digest(hostname()).slice(0, 8);
  const own = `run-${host}-${process.pid}-${Math.random().toString(36).slice(2)}`;
  const dir = join(state, own);

  let others: string[];
  for (let tries = 0; ; tries++) {
    try {
      fs.mkdirSync(dir, { recursive: true });
    } catch (error) {
      // Another run is just removing the empty state folder.
      if (errorCode(error) === "ENOENT" && tries < 100) continue;
      throw error;
    }
    others = fs.readdirSync(state).filter((name) => RUN.test(name) && name !== own);
    if (!others.some((name) => isAlive(state, name, host))) break;
    fs.rmdirSync(dir);
    if (tries === 10) onWait?.();
    await sleep(30 + Math.random() * 100);
  }

  const beat = setInterval(() => fs.utimes(dir, new Date(), new Date()).catch(() => {}), HEARTBEAT).unref();
  const release = () => {
    clearInterval(beat);
    fs.removeSync(dir);
    removeIfUnused(state);
  };
  try {
    ignoreItself(state);
    for (const name of others) {
      onDead(join(state, name));
      // Keep the folder of a run that has just started. It will withdraw when it sees ours.
      if (!isAlive(state, name, host)) fs.removeSync(join(state, name));
    }
  } catch (error) {
    release();
    throw error;
  }
  return { dir, release };
}

function isAlive(state: string, name: string, host: string): boolean {
  const [, ownerHost, pid] = RUN.exec(name) ?? [];
  const stats = fs.lstatSync(join(state, name), { throwIfNoEntry: false });
  // The heartbeat detects a dead run on another machine, and a process id that has been reused.
  if (!stats?.isDirectory() || Math.abs(Date.now() - stats.mtimeMs) > SILENT_FOR_DEAD) return false;
  try {
    return ownerHost !== host || process.kill(Number(pid), 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function ignoreItself(state: string): void {
  const file = join(state, ".gitignore");
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (stats?.isFile() && fs.readFileSync(file, "utf8") === "*\n") return;
  fs.removeSync(file);
  fs.writeFileSync(file, "*\n");
}

/** A first run that fails leaves no trace. */
function removeIfUnused(state: string): void {
  try {
    if (fs.readdirSync(state).some((name) => name !== ".gitignore")) return;
    fs.removeSync(join(state, ".gitignore"));
    fs.rmdirSync(state);
  } catch {
    // Another run has just come in, or has removed it.
  }
}
