/** Lets jobs run side by side while their costs fit a limit, in the order they came. One alone always may. */
export class Budget {
  private spent = 0;
  private readonly waiting: { cost: number; start(): void }[] = [];

  constructor(private readonly limit: number) {}

  async run<T>(cost: number, job: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.waiting.push({ cost, start });
      this.advance();
    });
    try {
      return await job();
    } finally {
      this.spent -= cost;
      this.advance();
    }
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
