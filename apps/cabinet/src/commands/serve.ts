import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { formatCount } from '../format.js';
import { LiveIndex } from '../index/live-index.js';
import { listen } from '../server/server.js';
import { Interruption } from '../terminal/interruption.js';
import { print } from '../terminal/output.js';
import { Display } from '../terminal/progress.js';
import type { Access } from './access.js';

export interface ServeOptions {
  port?: number;
  host?: string;
}

/** Serves the page until it is told to stop. */
export async function serveCommand(access: Access, { port, host }: ServeOptions): Promise<void> {
  // Loading makes much short-lived garbage, for which V8 would take 100 MB more, and be no faster.
  setFlagsFromString('--semi-space-growth-factor=1');
  using display = new Display();
  using index = await LiveIndex.open(access, (done, total) =>
    display.status(`Loading: ${formatCount(done)} of ${formatCount(total, 'file')}`),
  );
  // On loopback, other users of the machine could read what the password is there to hide.
  const needsToken = host !== undefined || access.isEncrypted;
  await using server = await listen(index, { port, host, needsToken });
  using interruption = new Interruption('stopped');
  const stopped = once(interruption.signal, 'abort');
  display.erase();
  await print([...server.urls.map((url) => `Cabinet is at ${url}`), 'Press Ctrl-C to stop.']);
  await stopped;
}
