import { type Driver, defineBackend, type Host } from '../backend.js';
import { failure } from '../errors.js';
import { HidLink } from '../hid/link.js';
import { nameWithIds } from '../hid/plan.js';
import { idsOf } from '../mapping/known-sticks.js';
import { readDescriptor } from './descriptors.js';
import { scanOutcome } from './failures.js';
import { handoverOf } from './handover.js';
import {
  closeHid,
  type FoundHid,
  isGameDevice,
  listHid,
  loadNodeHid,
  type NodeHid,
  openHid,
  startReading,
} from './node-hid.js';
import { readPowerSupply } from './power-supply.js';
import { Scanner } from './scanner.js';
import type { System } from './system.js';
import { Waker } from './waker.js';

/** A path can pass to another device between two scans. */
function keyOf({ path, info, folder }: FoundHid): string {
  return [path, idsOf(info), folder].join(' ');
}

/** Keeps every HID controller that is plugged in open. */
class HidDevices {
  readonly scanner: Scanner;
  readonly #system: System;
  readonly #hid: NodeHid;
  readonly #host: Host;
  /** What closes each open device. */
  readonly #open = new Map<string, () => void>();
  readonly #failed = new Map<string, { found: FoundHid; mayPass: boolean }>();
  readonly #closing = new Set<Promise<void>>();
  #isFirstScan = true;

  constructor(system: System, hid: NodeHid, host: Host, interval: number) {
    this.#system = system;
    this.#hid = hid;
    this.#host = host;
    this.scanner = new Scanner(() => this.#scan(), interval, scanOutcome(host, 'HID devices'));
  }

  async stop(): Promise<void> {
    await this.scanner.stop();
    for (const close of this.#open.values()) {
      close();
    }
    await Promise.all(this.#closing);
  }

  async #scan(): Promise<void> {
    const all = await listHid(this.#system, this.#hid);
    const present = new Map(
      all.filter((one) => this.#isWanted(one)).map((one) => [keyOf(one), one]),
    );
    for (const [key, close] of this.#open) {
      if (!present.has(key)) {
        close();
      }
    }
    for (const key of this.#failed.keys()) {
      if (!present.has(key)) {
        this.#forgetFailure(key);
      }
    }
    // Some systems refuse to open a path whose last handle is still closing.
    await Promise.all(this.#closing);
    for (const [key, found] of present) {
      if (
        !this.#open.has(key) &&
        this.#failed.get(key)?.mayPass !== false &&
        !this.scanner.isStopped
      ) {
        await this.#tryToOpen(key, found);
      }
    }
    this.#isFirstScan = false;
  }

  #isWanted(found: FoundHid): boolean {
    const { path, info, folder } = found;
    const isXInput = this.#host.backends.has('xinput') && /&ig_/i.test(path);
    const isJoydev = folder !== undefined && handoverOf(this.#host).taken.has(folder);
    return !isXInput && !isJoydev && isGameDevice(found, this.#host.catalog.names(info));
  }

  async #tryToOpen(key: string, found: FoundHid): Promise<void> {
    try {
      const link = await this.#connect(key, found);
      this.#forgetFailure(key);
      link.announce();
    } catch (cause) {
      const error = failure(`use ${nameWithIds(found.info)}`, cause);
      // udev grants access a moment after a device appears, but a descriptor does not mend.
      const mayPass = !error.code.endsWith('_DESCRIPTOR');
      const deservesRetry = mayPass && !this.#isFirstScan && !this.#failed.has(key);
      this.#failed.set(key, { found, mayPass });
      if (!deservesRetry) {
        this.#host.setError(key, error);
        if (found.folder) {
          handoverOf(this.#host).refused.set(found.folder, key);
        }
      }
    }
  }

  async #connect(key: string, found: FoundHid): Promise<HidLink> {
    const handle = await openHid(this.#system, this.#hid, found);
    let link: HidLink;
    try {
      link = new HidLink(this.#host, found.info, {
        descriptor: await readDescriptor(this.#system, found),
        write: (report) => handle.write([...report]),
        battery: () => (found.folder === undefined ? undefined : readPowerSupply(found.folder)),
      });
    } catch (error) {
      await closeHid(handle);
      throw error;
    }
    const waker = new Waker(handle, link.plan.profile?.wakeUp);
    const close = (): void => {
      if (this.#open.get(key) === close) {
        this.#open.delete(key);
        waker.cancel();
        // In the next microtask, by when the disconnect has told the motors to stop.
        const closing = Promise.resolve().then(async () => {
          await link.settled();
          await closeHid(handle);
          this.#closing.delete(closing);
        });
        this.#closing.add(closing);
        link.disconnect();
      }
    };
    const receive = (report: Uint8Array): void => {
      waker.hear(report);
      link.receive(report);
    };
    this.#open.set(key, close);
    await startReading(handle, receive, close);
    return link;
  }

  #forgetFailure(key: string): void {
    handoverOf(this.#host).refused.delete(this.#failed.get(key)?.found.folder ?? '');
    this.#failed.delete(key);
    this.#host.setError(key, undefined);
  }
}

export function createHidBackend(system: System, interval: number): Driver {
  return defineBackend('hid', async (host) => {
    const devices = new HidDevices(system, await loadNodeHid(system), host, interval);
    await devices.scanner.start();
    return () => devices.stop();
  });
}
