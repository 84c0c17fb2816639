import { createHmac } from 'node:crypto';
import { hostname } from 'node:os';
import { aString, runAsync, runSync, type Steps } from '@kit/internal';
import { outputOf } from './command/query.js';
import { windowsTool } from './command/windows-tool.js';
import { attempt, attemptSync, checkOptions } from './errors.js';
import { isWindows, readSetting } from './system.js';

/** The computer's name. */
export function hostName(): string {
  return attemptSync('find the name of the host', hostname);
}

/** The options of `hostId`. */
export interface HostIdOptions {
  /** Gives each application an id of its own, which cannot be linked to another's. */
  application?: string;
}

/** Thirty-two hex digits that stay the same for this installation of the operating system. */
export async function hostId(options: HostIdOptions = {}): Promise<string> {
  return runAsync(hashedId(options));
}

/** The blocking form of {@link hostId}. */
export function hostIdSync(options: HostIdOptions = {}): string {
  return runSync(hashedId(options));
}

function* hashedId(options: HostIdOptions): Steps<string> {
  checkOptions('hostId', options, { application: aString });
  const secret = (yield* machineId()) ?? hostName();
  // The system's own id is meant to stay on the machine.
  const hash = createHmac('sha256', secret).update(options.application ?? '');
  return hash.digest('hex').slice(0, 32);
}

const READ_ID = 'read the id of the host';
const ID_FILES = ['/etc/machine-id', '/var/lib/dbus/machine-id', '/etc/hostid'];
const WINDOWS_KEY = 'HKLM\\SOFTWARE\\Microsoft\\Cryptography';

function* machineId(): Steps<string | undefined> {
  if (isWindows) {
    const query = [windowsTool('reg'), 'query', WINDOWS_KEY, '/v', 'MachineGuid', '/reg:64'];
    return findId(yield* attempt(READ_ID, outputOf(query)), 'MachineGuid');
  }
  if (process.platform === 'darwin') {
    const query = ['/usr/sbin/ioreg', '-rd1', '-c', 'IOPlatformExpertDevice'];
    return findId(yield* attempt(READ_ID, outputOf(query)), 'IOPlatformUUID');
  }
  for (const file of ID_FILES) {
    // An image that has never booted holds an empty file, or the word "uninitialized".
    const id = yield* readSetting(file);
    if (id && /^[\da-f-]{32,36}$/i.test(id)) {
      return id;
    }
  }
  return undefined;
}

/** The GUID on the line of a tool's output that holds `label`. */
export function findId(output: string, label: string): string | undefined {
  const line = output.split('\n').find((each) => each.includes(label));
  return line?.match(/[\da-f]{8}-[\da-f-]{27}/i)?.[0].toLowerCase();
}
