import { anObject, aString } from '@kit/internal';
import { defineBackend } from '../backend.js';
import type { Backend } from '../backend-type.js';
import { type KeyLayout, KeyStick, keyPairs } from '../backends/key-stick.js';
import { anInterval, checkOptions, InputError } from '../errors.js';
import { type TerminalKey, TerminalKeyParser } from './terminal-keys.js';

/** The options of `terminalBackend`. */
export interface TerminalOptions {
  /** Replaces the whole default layout, which is that of `keyboardBackend`. */
  keys?: KeyLayout;
  name?: string;
  /** Milliseconds that a key stays down in a terminal that reports no releases. Default: 150. */
  holdTime?: number;
}

// Asks for the kitty protocol's press and release of every key, whether that took, and focus changes.
const ENTER_MODE = '\x1b[>11u\x1b[?u\x1b[?1004h';
const LEAVE_MODE = '\x1b[?1004l\x1b[<u';

function setMode(isOn: boolean): void {
  process.stdin.setRawMode(isOn);
  const terminal = [process.stdout, process.stderr].find((stream) => stream.isTTY);
  terminal?.write(isOn ? ENTER_MODE : LEAVE_MODE);
}

function readKeys(stick: KeyStick, holdTime: number): () => void {
  const parser = new TerminalKeyParser();
  const releases = new Map<string, NodeJS.Timeout>();
  function handle({ code, action }: TerminalKey): void {
    if (code === 'Interrupt') {
      interrupt();
    } else if (code === 'FocusLost') {
      stick.releaseAll();
    } else if (stick.uses(code)) {
      clearTimeout(releases.get(code));
      stick.set(code, action !== 'up');
      if (action === 'typed') {
        releases.set(code, setTimeout(() => stick.set(code, false), holdTime).unref());
      }
    }
  }
  /** In raw mode the terminal does not do this itself. */
  function interrupt(): void {
    if (process.listenerCount('SIGINT') === 0) {
      stop();
      process.kill(process.pid, 'SIGINT');
    } else {
      process.emit('SIGINT', 'SIGINT');
    }
  }
  const onData = (chunk: Buffer | string): void => parser.parse(chunk.toString()).forEach(handle);
  function stop(): void {
    if (process.stdin.listeners('data').includes(onData)) {
      process.off('exit', stop);
      process.stdin.off('data', onData).pause();
      setMode(false);
    }
  }
  setMode(true);
  process.stdin.on('data', onData).resume();
  process.on('exit', stop);
  return stop;
}

/** The keys of the terminal that the program runs in, as one arcade stick. */
export function terminalBackend(options: TerminalOptions = {}): Backend {
  checkOptions('terminalBackend', options, { keys: anObject, name: aString, holdTime: anInterval });
  const { name = 'Keyboard', holdTime = 150 } = options;
  const pairs = keyPairs(options.keys);
  return defineBackend('keyboard', (host) => {
    if (!process.stdin.isTTY) {
      throw new InputError('UNSUPPORTED', 'cannot read keys: standard input is not a terminal');
    }
    const stick = new KeyStick(host, name, pairs);
    const stop = readKeys(stick, holdTime);
    stick.connection.announce();
    return stop;
  });
}
