/** Runs a scan again and again, never two at once. Its timer keeps the process alive. */
export class Scanner {
  readonly #scan: () => void | Promise<void>;
  readonly #interval: number;
  readonly #onOutcome: (error: unknown) => void;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;
  isStopped = false;

  /** `onOutcome` gets what a later scan threw, or `undefined`. */
  constructor(
    scan: () => void | Promise<void>,
    interval: number,
    onOutcome: (error: unknown) => void,
  ) {
    this.#scan = scan;
    this.#interval = interval;
    this.#onOutcome = onOutcome;
  }

  /** A failure of the first scan is the caller's. */
  async start(): Promise<void> {
    await this.#scan();
    this.#schedule();
  }

  /** Resolves once the scan under way has ended. */
  async stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.#timer);
    await this.#running;
  }

  #schedule(): void {
    if (!this.isStopped) {
      this.#timer = setTimeout(() => {
        this.#running = this.#scanAgain();
      }, this.#interval);
    }
  }

  async #scanAgain(): Promise<void> {
    try {
      await this.#scan();
      this.#onOutcome(undefined);
    } catch (error) {
      this.#onOutcome(error);
    }
    this.#schedule();
  }
}
