/** Whether a call has ended, and how. */
export type CallStatus = 'pending' | 'succeeded' | 'failed' | 'canceled';

/** A provider's side of one call. The first outcome wins; later ones give false. */
export interface CallControl<Value> {
  /** Aborted when the call is asked to cancel. */
  readonly signal: AbortSignal;
  /** Asks for one `doWork`, no sooner than `delay` milliseconds from now. False after the end. */
  schedule(delay?: number): boolean;
  complete(value: Value): boolean;
  fail(error: unknown): boolean;
  /** Ends the call as cancelled. */
  abort(): boolean;
}

/**
 * The steps of an asynchronous call. All but `getResult` may be async. An error from `begin`,
 * `doWork` or `cancel` fails the call.
 */
export interface Provider<Result = void, Value = Result> {
  /** What `getResult` of the call is checked against. By default, the provider itself. */
  readonly identity?: unknown;
  /** Runs once, inside `queue.begin`. Without it, one `doWork` is scheduled. */
  begin?(call: CallControl<Value>): unknown;
  /**
   * Runs on the work port, once for each `schedule`. It must end the call, schedule again, or
   * return `'pending'` to say that something else will.
   */
  doWork?(call: CallControl<Value>): unknown;
  /** Makes the result from the completed value. Runs at most once, when the result is fetched. */
  getResult?(value: Value, call: CallControl<Value>): Result;
  /** Runs at most once, and decides what to do. Without it, the call ends between steps. */
  cancel?(call: CallControl<Value>): unknown;
  /** Runs exactly once, last, and never during another step. */
  cleanup?(call: CallControl<Value>): unknown;
}

/** The options of `begin`. */
export interface BeginOptions<Result> {
  /** Cancels the call, with the signal's reason. */
  signal?: AbortSignal;
  /** Runs once on the completion port, whatever the outcome. */
  onComplete?: (call: AsyncCall<Result>) => unknown;
}

/** The caller's side of a call. Awaiting it fetches the result, and may be repeated. */
export interface AsyncCall<Result> extends PromiseLike<Result>, Disposable {
  readonly status: CallStatus;
  /** Why the call failed or was cancelled. */
  readonly error: unknown;
  /** Gives the result once, or throws the call's error. A refused fetch loses nothing. */
  getResult(identity?: unknown): Result;
  /** Asks the call to end. It may still succeed. */
  cancel(reason?: unknown): void;
  /** Cancels the call and gives up a result that was not fetched, so that `cleanup` can run. */
  close(): void;
  catch<Other = never>(
    onError: (error: unknown) => Other | PromiseLike<Other>,
  ): Promise<Result | Other>;
  finally(onEnd: () => void): Promise<Result>;
}
