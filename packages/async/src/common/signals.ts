interface Watch {
  handlers: Set<() => void>;
  listener(): void;
}

const watches = new WeakMap<AbortSignal, Watch>();

/**
 * Calls `handler` on abort, and gives the function that stops watching. A signal gets one listener
 * however many tasks share it: Node warns past ten, and takes O(n) to add each.
 */
export function onAbort(signal: AbortSignal, handler: () => void): () => void {
  const { handlers, listener } = watches.get(signal) ?? startWatching(signal);
  handlers.add(handler);
  return () => {
    if (handlers.delete(handler) && handlers.size === 0) {
      watches.delete(signal);
      signal.removeEventListener('abort', listener);
    }
  };
}

function startWatching(signal: AbortSignal): Watch {
  const handlers = new Set<() => void>();
  function listener(): void {
    for (const handler of handlers) {
      handler();
    }
  }
  const watch = { handlers, listener };
  watches.set(signal, watch);
  signal.addEventListener('abort', listener);
  return watch;
}

/** An AbortController that is made only if its signal is read. Making one costs many tasks. */
export class LazyController {
  aborted = false;
  reason: unknown;
  #controller: AbortController | undefined;

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.aborted) {
      this.#controller.abort(this.reason);
    }
    return this.#controller.signal;
  }

  abort(reason: unknown): void {
    if (!this.aborted) {
      this.aborted = true;
      this.reason = reason;
      this.#controller?.abort(reason);
    }
  }
}
