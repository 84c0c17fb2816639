function ignore(): void {}

/** Makes promised calls take effect in the order they were made. */
export class Turns {
  #lastAlone: Promise<void> = Promise.resolve();
  #everything: Promise<void> = Promise.resolve();

  alone<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = this.#everything.then(call);
    this.#lastAlone = result.then(ignore, ignore);
    this.#everything = this.#lastAlone;
    // A promise of its own, so that a failure nobody awaits is still reported as unhandled.
    return result.then();
  }

  together<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = this.#lastAlone.then(call);
    const settled = result.then(ignore, ignore);
    this.#everything = this.#everything.then(() => settled);
    return result.then();
  }
}
