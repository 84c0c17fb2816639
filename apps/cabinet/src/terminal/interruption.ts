import { CabinetError } from '../errors.js';

/** The exit code after each, as a shell gives it. */
export const SIGNALS = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 };

export class Interrupted extends CabinetError {
  readonly exitCode: number;

  constructor(message: string, exitCode: number) {
    super('INTERRUPTED', message);
    this.exitCode = exitCode;
  }
}

/** Turns the first Ctrl-C or plea to stop into an abort. A second one ends the process at once. */
export class Interruption {
  readonly #controller = new AbortController();
  readonly #message: string;
  readonly signal = this.#controller.signal;

  constructor(message: string) {
    this.#message = message;
    for (const name of Object.keys(SIGNALS)) {
      process.on(name, this.#stop);
    }
  }

  [Symbol.dispose](): void {
    for (const name of Object.keys(SIGNALS)) {
      process.off(name, this.#stop);
    }
  }

  readonly #stop = (name: keyof typeof SIGNALS): void => {
    this[Symbol.dispose]();
    this.#controller.abort(new Interrupted(this.#message, SIGNALS[name]));
  };
}
