// What runs in each worker thread. The build turns this file into a string, which no user's
// bundler can lose or rewrite. It is evaluated as a script or as a module, so it imports nothing
// of Node's.
import type { MessagePort, TransferListItem } from 'node:worker_threads';
import { pack } from './error-copy.js';
import { cloneProblem, type Reply, type Request, type Setup, TRANSFER_KEY } from './protocol.js';

type Exports = Record<string, unknown>;
type Answer = { reply: Reply; transfer?: TransferListItem[] };

function findFunction(exports: Exports, name: string): unknown {
  // Node cannot name every export of a CommonJS module, but `default` holds them all.
  const common: Exports = Object(exports.default);
  return exports[name] ?? (Object.hasOwn(common, name) ? common[name] : undefined);
}

function notCloneable(what: string, cause: unknown): Answer {
  return { reply: ['refused', 'NOT_CLONEABLE', cloneProblem(what, cause)] };
}

async function answer(exports: Exports, [name, argument]: Request): Promise<Answer> {
  const action = findFunction(exports, name);
  if (typeof action !== 'function') {
    const known = Object.keys(exports).join(', ') || 'nothing';
    const message = `The worker module has no function ${JSON.stringify(name)}; it exports ${known}`;
    return { reply: ['refused', 'NO_SUCH_EXPORT', message] };
  }
  try {
    const result = await action(argument);
    const transfer = result?.[TRANSFER_KEY];
    return { reply: ['value', transfer ? result.value : result], transfer };
  } catch (thrown) {
    try {
      return { reply: ['thrown', pack(thrown)] };
    } catch (cause) {
      return notCloneable('What the task threw', cause);
    }
  }
}

function send(port: MessagePort, { reply, transfer }: Answer): void {
  try {
    port.postMessage(reply, transfer);
  } catch (cause) {
    port.postMessage(notCloneable('The result', cause).reply);
  }
}

// Output goes through the main thread, which may exit as soon as it has the reply.
async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) {
      await new Promise((resolve) => stream.write('', resolve));
    }
  }
}

async function serve({ moduleUrl, port, turn }: Setup): Promise<void> {
  const exports: Exports = await import(moduleUrl);
  let received = 0;
  let lastRequest = Promise.resolve();

  function enqueue(handle: () => Answer | Promise<Answer>): void {
    const ticket = received++;
    lastRequest = lastRequest.then(async () => {
      if (Atomics.compareExchange(turn, 0, ticket, ticket + 1) === (ticket | 0)) {
        const result = await handle();
        await flushOutput();
        send(port, result);
      }
    });
  }

  port.on('message', (request: Request) => enqueue(() => answer(exports, request)));
  port.on('messageerror', (cause) => enqueue(() => notCloneable('The argument', cause)));
  send(port, { reply: ['ready'] });
}

process.getBuiltinModule('node:worker_threads').parentPort?.once('message', (setup: Setup) => {
  // Thrown outside the promise, so that it ends the thread under any --unhandled-rejections mode.
  serve(setup).catch((error) =>
    setImmediate(() => {
      throw error;
    }),
  );
});
