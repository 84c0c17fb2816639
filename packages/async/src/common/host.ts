// Node's modules are looked up at run time. An import would break browser bundles.
const node = globalThis.process;

const AsyncResource = /* @__PURE__ */ findAsyncResource();

function findAsyncResource(): typeof import('node:async_hooks').AsyncResource | undefined {
  return node?.getBuiltinModule?.('node:async_hooks').AsyncResource;
}

export interface Context {
  runInAsyncScope<This, Arg>(action: (this: This, arg: Arg) => void, self: This, arg: Arg): void;
}

/** The caller's `AsyncLocalStorage` values, where the host has such a thing. */
export function captureContext(): Context | undefined {
  return AsyncResource && new AsyncResource('KitTask');
}

const resolved = /* @__PURE__ */ Promise.resolve();

/** As `queueMicrotask`, which is slower in Node and is stopped by fake timers. */
export function soon(action: () => void): void {
  resolved.then(action);
}

/** After timers, I/O and painting have had a chance. Browsers slow down `setTimeout`. */
export function onNextTurn(action: () => void): void {
  if (typeof globalThis.setImmediate === 'function') {
    globalThis.setImmediate(action);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  (port1 as unknown as { onmessage(): void }).onmessage = () => {
    port1.close();
    action();
  };
  port2.postMessage(undefined);
}

/** Raises an error that no promise can carry, as one thrown by an event listener is raised. */
export function raiseUncaught(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}
