const MAX_JOBS = 4;
const MAX_BYTES = 64 * 1024 * 1024;

/** Runs photo work beside the rest, with a bound on the jobs and the bytes in flight. */
export class Queue {
  private readonly waiting: { bytes: number; start(): void }[] = [];
  private running = 0;
  private inFlight = 0;
  private done = 0;
  private total = 0;
  private stopped = false;

  constructor(private readonly onProgress?: (done: number, total: number) => void) {}

  /** Resolves to undefined if the queue was stopped first. */
  async run<T>(bytes: number, job: () => Promise<T>): Promise<T | undefined> {
    this.total++;
    await new Promise<void>((start) => {
      this.waiting.push({ bytes, start });
      this.advance();
    });
    try {
      return this.stopped ? undefined : await job();
    } catch (error) {
      this.stop();
      throw error;
    } finally {
      this.running--;
      this.inFlight -= bytes;
      this.onProgress?.(++this.done, this.total);
      this.advance();
    }
  }

  /** Once a run has failed, its remaining jobs are of no use. */
  stop(): void {
    this.stopped = true;
  }

  private advance(): void {
    for (let next = this.waiting[0]; next; next = this.waiting[0]) {
      if (this.running >= MAX_JOBS || (this.running > 0 && this.inFlight + next.bytes > MAX_BYTES)) return;
      this.waiting.shift();
      this.running++;
      this.inFlight += next.bytes;
      next.start();
    }
  }
}

/** Like Promise.all, but a failure waits for the rest, so that nothing is written after the run ends. */
export async function allDone<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
