import { hash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { randomBytes } from '@kit/os';
import { CabinetError } from '../errors.js';

export interface Refusal {
  status: number;
  message: string;
}

const LOOPBACK_NAME = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const TOKEN = /^[\w.~-]{16,256}$/;

export function newToken(): string {
  const token = process.env.CABINET_TOKEN || Buffer.from(randomBytes(18)).toString('base64url');
  if (!TOKEN.test(token)) {
    const message = 'CABINET_TOKEN must have 16 to 256 letters, digits or any of - . _ ~';
    throw new CabinetError('CANNOT_LISTEN', message);
  }
  return token;
}

/** Browsers share cookies between the ports of a host. */
function cookieName(request: IncomingMessage): string {
  return `cabinet-${request.socket.localPort}`;
}

function tokensIn(request: IncomingMessage, query: URLSearchParams): string[] {
  const { authorization = '', cookie = '' } = request.headers;
  const prefix = `${cookieName(request)}=`;
  const cookies = cookie.split(/; */).filter((pair) => pair.startsWith(prefix));
  return [
    query.get('token') ?? '',
    authorization.replace(/^Bearer +/i, ''),
    ...cookies.map((pair) => pair.slice(prefix.length)),
  ];
}

/** Decides who is answered. */
export class Gate {
  readonly #token: string | undefined;
  readonly #isLoopback: boolean;

  constructor(token: string | undefined, isLoopback: boolean) {
    this.#token = token;
    this.#isLoopback = isLoopback;
  }

  refusalOf(request: IncomingMessage, query: URLSearchParams): Refusal | undefined {
    // Another site could otherwise point a name of its own at this address, and read the answers.
    // Off loopback a machine has many names, and such a site lacks the token.
    if (this.#isLoopback && !LOOPBACK_NAME.test(request.headers.host ?? '')) {
      return { status: 403, message: 'Cabinet answers only to localhost.' };
    }
    if (this.#token !== undefined && !tokensIn(request, query).some(this.#isToken)) {
      return { status: 401, message: 'Open the address that Cabinet printed, with its token.' };
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return { status: 405, message: 'Cabinet only answers questions.' };
    }
    return undefined;
  }

  /** For a request that was let in, so that the page's own requests need no token. */
  cookieFor(request: IncomingMessage): string | undefined {
    return (
      this.#token && `${cookieName(request)}=${this.#token}; Path=/; HttpOnly; SameSite=Strict`
    );
  }

  readonly #isToken = (offered: string): boolean =>
    timingSafeEqual(hash('sha256', offered, 'buffer'), hash('sha256', this.#token ?? '', 'buffer'));
}
