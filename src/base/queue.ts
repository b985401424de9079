import { Refusal } from "./problems.js";

/**
 * Runs jobs side by side, in the order they came, as long as their costs fit a limit.
 * A job that exceeds the limit by itself runs alone.
 */
export class Queue {
  private readonly waiting: { cost: number; start(): void }[] = [];
  private spent = 0;
  private done = 0;
  private total = 0;
  private isCancelled = false;

  constructor(
    private readonly limit: number,
    private readonly onProgress?: (done: number, total: number) => void,
  ) {}

  async run<T>(cost: number, job: () => Promise<T>): Promise<T> {
    this.total++;
    await new Promise<void>((start) => {
      this.waiting.push({ cost, start });
      this.advance();
    });
    try {
      if (this.isCancelled) throw new Refusal([]);
      return await job();
    } finally {
      this.spent -= cost;
      // This comes first, so that a callback that throws can't leave the other jobs waiting for ever.
      this.advance();
      this.onProgress?.(++this.done, this.total);
    }
  }

  /** Makes every job that has not started fail without a message of its own. */
  cancel(): void {
    this.isCancelled = true;
  }

  private advance(): void {
    for (let next = this.waiting[0]; next; next = this.waiting[0]) {
      if (this.spent > 0 && this.spent + next.cost > this.limit) return;
      this.waiting.shift();
      this.spent += next.cost;
      next.start();
    }
  }
}
