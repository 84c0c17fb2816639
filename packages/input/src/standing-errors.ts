import type { InputError } from './errors.js';

/** Why devices cannot be used. Each is told once, however often its device is tried again. */
export class StandingErrors {
  readonly #errors = new Map<string, InputError>();
  readonly #untold = new Set<string>();
  readonly #tell: (error: InputError) => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isOpen = false;

  constructor(tell: (error: InputError) => void) {
    this.#tell = tell;
  }

  get all(): InputError[] {
    return [...this.#errors.values()];
  }

  set(key: string, error: InputError | undefined): void {
    if (!error) {
      this.#errors.delete(key);
    } else if (this.#errors.get(key)?.message !== error.message) {
      this.#errors.set(key, error);
      this.#untold.add(key);
      this.#tellSoon();
    }
  }

  /** Errors from the start wait until the caller has had the chance to listen. */
  open(): void {
    this.#isOpen = true;
    this.#tellSoon();
  }

  close(): void {
    this.#isOpen = false;
    clearTimeout(this.#timer);
  }

  #tellSoon(): void {
    if (this.#isOpen && this.#untold.size > 0) {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#tellAll());
    }
  }

  #tellAll(): void {
    const errors = [...this.#untold].flatMap((key) => this.#errors.get(key) ?? []);
    this.#untold.clear();
    errors.forEach(this.#tell);
  }
}
