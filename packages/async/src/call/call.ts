import { AsyncError } from '../errors.js';
import type { Lanes } from '../queue/lane.js';
import { canceledError, Lifecycle } from './lifecycle.js';
import type { AsyncCall, BeginOptions, CallStatus, Provider } from './types.js';

/** The caller's side of a call: the rules for fetching its result, and awaiting it. */
export class Call<Result, Value> implements AsyncCall<Result> {
  readonly #provider: Provider<Result, Value>;
  readonly #lifecycle: Lifecycle<Result, Value>;
  readonly #announced: Promise<void>;
  #fetched: { result: Result } | { error: unknown } | undefined;
  #isClosed = false;

  constructor(lanes: Lanes, provider: Provider<Result, Value>, options: BeginOptions<Result>) {
    const { onComplete, signal } = options;
    let wakeAwaiters: () => void;
    this.#announced = new Promise((resolve) => {
      wakeAwaiters = resolve;
    });
    this.#provider = provider;
    this.#lifecycle = new Lifecycle(lanes, provider, () => {
      wakeAwaiters();
      const returned = onComplete?.(this);
      // Waiting on a returned call would fetch its result, and report its error a second time.
      return returned === this ? undefined : returned;
    });
    this.#lifecycle.begin(signal);
  }

  get status(): CallStatus {
    return this.#lifecycle.outcome?.status ?? 'pending';
  }

  get error(): unknown {
    return this.status === 'succeeded' ? undefined : this.#lifecycle.outcome?.value;
  }

  getResult(identity?: unknown): Result {
    const value = this.#completedValue();
    if (identity !== undefined && identity !== (this.#provider.identity ?? this.#provider)) {
      throw new AsyncError('WRONG_IDENTITY', 'This call was begun under another identity');
    }
    if (this.#fetched && 'result' in this.#fetched && this.#fetched.result !== undefined) {
      throw new AsyncError('ALREADY_FETCHED', 'The result has already been fetched');
    }
    return this.#fetch(value);
  }

  cancel(reason: unknown = canceledError()): void {
    this.#lifecycle.cancel(reason);
  }

  close(): void {
    this.#isClosed = true;
    if (this.status === 'pending') {
      this.cancel();
    }
    this.#lifecycle.releaseResult();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  // biome-ignore lint/suspicious/noThenProperty: a call is meant to be awaited
  then<Next = Result, Other = never>(
    onResult?: ((result: Result) => Next | PromiseLike<Next>) | null,
    onError?: ((error: unknown) => Other | PromiseLike<Other>) | null,
  ): Promise<Next | Other> {
    return this.#announced.then(() => this.#fetch(this.#completedValue())).then(onResult, onError);
  }

  catch<Other = never>(
    onError: (error: unknown) => Other | PromiseLike<Other>,
  ): Promise<Result | Other> {
    return this.then(undefined, onError);
  }

  finally(onEnd: () => void): Promise<Result> {
    return this.then().finally(onEnd);
  }

  #completedValue(): Value {
    const { outcome } = this.#lifecycle;
    if (!outcome) {
      throw new AsyncError('PENDING', 'The call has not ended yet');
    }
    if (outcome.status !== 'succeeded') {
      throw outcome.value;
    }
    return outcome.value as Value;
  }

  #fetch(value: Value): Result {
    if (!this.#fetched) {
      if (this.#isClosed) {
        throw new AsyncError('CLOSED', 'The call was closed before its result was fetched');
      }
      this.#fetched = this.#makeResult(value);
      this.#lifecycle.releaseResult();
    }
    if ('error' in this.#fetched) {
      throw this.#fetched.error;
    }
    return this.#fetched.result;
  }

  #makeResult(value: Value): { result: Result } | { error: unknown } {
    if (!this.#provider.getResult) {
      return { result: value as unknown as Result };
    }
    try {
      return { result: this.#provider.getResult(value, this.#lifecycle.control) };
    } catch (error) {
      return { error };
    }
  }
}
