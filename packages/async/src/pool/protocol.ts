import type { MessagePort } from 'node:worker_threads';
import { messageOf } from '@kit/internal';
import type { PackedValue } from './error-copy.js';

/** The first and only message on a thread's `parentPort`, which is left to the user's module. */
export interface Setup {
  moduleUrl: string;
  port: MessagePort;
  /**
   * Requests are numbered from 0 in the order sent. This shared cell holds the number of the one
   * that may start next. The thread claims a request by raising it, and the pool takes back all
   * that are unclaimed by moving it past them.
   */
  turn: Int32Array;
}

export type Request = [name: string, argument: unknown];

/** The first reply is `ready`. Each claimed request then gets one, in order. */
export type Reply =
  | [kind: 'ready']
  | [kind: 'value', value: unknown]
  | [kind: 'thrown', thrown: PackedValue]
  | [kind: 'refused', code: 'NO_SUCH_EXPORT' | 'NOT_CLONEABLE', message: string];

/** Marks what `withTransfer` gives. It is registered, as the thread has its own copy of kit. */
export const TRANSFER_KEY = /* @__PURE__ */ Symbol.for('@kit/async.transfer');

export function cloneProblem(what: string, cause: unknown): string {
  return `${what} cannot be copied between threads: ${messageOf(cause)}`;
}
