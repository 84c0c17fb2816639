import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, runAsync } from '@kit/internal';
import { verifyBundle } from '../bundle/verify.js';
import { aboutFile } from '../bundle/verify-assets.js';
import { TouchError } from '../errors.js';
import type { Diagnostic } from '../format/diagnostic.js';
import { attempt } from '../node/failures.js';
import { packBundle } from '../node/pack.js';
import { folderAt, listProject, readBundle } from '../node/read.js';
import { PAGE_HTML, PAGE_STYLE } from './markup.js';
import pageScript from './page.ts?page-script';

const HOST = '127.0.0.1';
/** Editors save in ways that file watchers miss, and a bundle is small enough to list this often. */
const POLL_INTERVAL = 250;
const POLICY = "default-src 'self'; img-src 'self' blob: data:; frame-ancestors 'none'";

export interface Preview {
  url: string;
  close(): Promise<void>;
}

/** Something that differs whenever one of the bundle's files does. */
async function fingerprint(path: string): Promise<string> {
  try {
    const root = await runAsync(folderAt(path));
    const { size, mtimeMs } = await stat(path);
    return JSON.stringify(root === undefined ? [size, mtimeMs] : await runAsync(listProject(root)));
  } catch (error) {
    return messageOf(error);
  }
}

/** The bundle as it last was, for every page that is open. */
class Site {
  readonly #path: string;
  readonly #listeners = new Set<ServerResponse>();
  #takx: Uint8Array = new Uint8Array();
  #diagnostics: readonly Diagnostic[] = [];

  constructor(path: string) {
    this.#path = path;
  }

  /** What cannot be read leaves the last bundle in place. */
  async reload(): Promise<readonly Diagnostic[]> {
    try {
      const bundle = await readBundle(this.#path);
      this.#diagnostics = verifyBundle(bundle);
      this.#takx = await packBundle(bundle, { optimizeAssets: false, verify: false });
    } catch (error) {
      const own = error instanceof TouchError ? error.diagnostics : [];
      this.#diagnostics = own.length > 0 ? own : [aboutFile('error', undefined, messageOf(error))];
    }
    for (const listener of this.#listeners) {
      this.#tell(listener);
    }
    return this.#diagnostics;
  }

  respond(request: IncomingMessage, response: ServerResponse): void {
    const send = (status: number, type: string, body?: string | Uint8Array): void => {
      const headers = {
        'content-type': type,
        'cache-control': 'no-store',
        'content-security-policy': POLICY,
      };
      response.writeHead(status, { ...headers, 'x-content-type-options': 'nosniff' });
      if (body !== undefined) {
        response.end(body);
      }
    };
    const files = new Map<string, [string, string | Uint8Array]>([
      ['/', ['text/html; charset=utf-8', PAGE_HTML]],
      ['/page.css', ['text/css', PAGE_STYLE]],
      ['/page.js', ['text/javascript; charset=utf-8', pageScript]],
      ['/bundle.takx', ['application/zip', this.#takx]],
    ]);
    const path = request.url?.split('?')[0] ?? '';
    // Another site could otherwise point a name of its own at this address, and read the bundle.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? '')) {
      send(403, 'text/plain', 'This preview answers only to localhost.');
    } else if (path === '/events') {
      send(200, 'text/event-stream');
      this.#listeners.add(response.on('close', () => this.#listeners.delete(response)));
      this.#tell(response);
    } else {
      send(files.has(path) ? 200 : 404, ...(files.get(path) ?? ['text/plain', 'Not found.']));
    }
  }

  #tell(listener: ServerResponse): void {
    listener.write(`data: ${JSON.stringify(this.#diagnostics)}\n\n`);
  }
}

/** Serves a live preview on loopback. `onLoad` gets the diagnostics each time that the files change. */
export async function servePreview(
  path: string,
  port: number,
  onLoad: (diagnostics: readonly Diagnostic[]) => void,
): Promise<Preview> {
  await attempt(`read ${path}`, () => stat(path));
  const site = new Site(path);
  let seen = await fingerprint(path);
  onLoad(await site.reload());
  const server = createServer((request, response) => site.respond(request, response));
  await attempt(`listen on port ${port}`, () => once(server.listen(port, HOST), 'listening'));

  async function watch(): Promise<void> {
    while (server.listening) {
      await sleep(POLL_INTERVAL);
      const current = await fingerprint(path);
      if (current !== seen) {
        seen = current;
        onLoad(await site.reload());
      }
    }
  }
  const watching = watch();
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}/`,
    close() {
      server.close().closeAllConnections();
      return watching;
    },
  };
}
