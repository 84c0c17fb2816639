import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { hasCode, messageOf } from '@kit/internal';
import { CabinetError, isExpected } from '../errors.js';
import type { LiveIndex } from '../index/live-index.js';
import { ROUTES } from './api.js';
import { ASSETS } from './assets.js';
import { Gate, newToken } from './gate.js';

export interface ServerOptions {
  port: number | undefined;
  host: string | undefined;
  needsToken: boolean;
}

export interface RunningServer extends AsyncDisposable {
  urls: string[];
}

interface Reply {
  status: number;
  type: string;
  body: string;
  headers?: Record<string, string>;
}

const LOOPBACK = '127.0.0.1';
// The same one each time, if it is free, so that bookmarks and the page's settings last.
const USUAL_PORT = 7421;
// Indexing a rescan can hold the server up for longer than Node's five seconds. It would then take
// a connection for idle, and reset it with a request waiting.
const IDLE_MILLISECONDS = 300_000;

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy':
    "default-src 'self'; img-src 'self' blob: data:; base-uri 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

function plain(status: number, body: string): Reply {
  return { status, type: 'text/plain', body };
}

function replyTo(request: IncomingMessage, index: LiveIndex, gate: Gate): Reply {
  const [path, ...rest] = (request.url ?? '').split('?');
  const query = new URLSearchParams(rest.join('?'));
  const refusal = gate.refusalOf(request, query);
  if (refusal) {
    return plain(refusal.status, refusal.message);
  }
  const asset = ASSETS.get(path);
  if (asset) {
    const cookie = path === '/' ? gate.cookieFor(request) : undefined;
    return { status: 200, ...asset, headers: cookie ? { 'set-cookie': cookie } : undefined };
  }
  const answer = ROUTES.get(path)?.(index, query);
  return answer
    ? { status: 200, type: 'application/json', body: JSON.stringify(answer) }
    : plain(404, 'That is not in the catalogue.');
}

function failed(error: unknown): Reply {
  if (!isExpected(error)) {
    console.error(error);
  }
  return plain(hasCode(error, 'BAD_REQUEST') ? 400 : 500, messageOf(error));
}

function send(response: ServerResponse, { status, type, body, headers }: Reply): void {
  const content = {
    'content-type': `${type}; charset=utf-8`,
    'content-length': Buffer.byteLength(body),
  };
  response.writeHead(status, { ...HEADERS, ...content, ...headers }).end(body);
}

async function bind(server: Server, host: string, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, host), 'listening');
  } catch (cause) {
    const isTaken = hasCode(cause, 'EADDRINUSE');
    if (isTaken && port === undefined) {
      return bind(server, host, 0);
    }
    const reason = isTaken ? 'the port is in use' : messageOf(cause);
    const message = `cannot listen on ${host}, port ${port ?? USUAL_PORT}: ${reason}`;
    throw new CabinetError('CANNOT_LISTEN', message, { cause });
  }
}

/** A phone cannot open "every address", so each is named. */
function hostsFor(address: string): string[] {
  if (address !== '0.0.0.0' && address !== '::') {
    return [address.includes(':') ? `[${address}]` : address];
  }
  const own = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  return own.filter(({ family }) => family === 'IPv4').map((one) => one.address);
}

export async function listen(index: LiveIndex, options: ServerOptions): Promise<RunningServer> {
  const token = options.needsToken ? newToken() : undefined;
  const gate = new Gate(token, options.host === undefined);
  const server = createServer({ keepAliveTimeout: IDLE_MILLISECONDS }, (request, response) => {
    let reply: Reply;
    try {
      reply = replyTo(request, index, gate);
    } catch (error) {
      reply = failed(error);
    }
    send(response, reply);
  });
  await bind(server, options.host ?? LOOPBACK, options.port);
  const { address, port } = server.address() as AddressInfo;
  return {
    urls: hostsFor(address).map(
      (host) => `http://${host}:${port}/${token ? `?token=${token}` : ''}`,
    ),
    async [Symbol.asyncDispose]() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
