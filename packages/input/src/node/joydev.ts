import { constants, openSync } from 'node:fs';
import { hasCode } from '@kit/internal';
import { type Driver, defineBackend, describeDevice, type Host } from '../backend.js';
import { BUS_BLUETOOTH } from '../buses.js';
import { failure, InputError } from '../errors.js';
import { nameWithIds } from '../hid/plan.js';
import { type Entry, platformOf } from '../mapping/database.js';
import type { DeviceInfo } from '../types.js';
import { EvdevMotors } from './evdev-motors.js';
import { deniedOnLinux, scanOutcome } from './failures.js';
import { handoverOf } from './handover.js';
import { guessFromCodes, hasGameButtons, type JoydevLayout, readLayout } from './joydev-layout.js';
import { JoydevReader } from './joydev-reader.js';
import { readPowerSupply } from './power-supply.js';
import { Scanner } from './scanner.js';
import { byPort, listFolder, readHex, readText, realPath } from './sysfs.js';
import type { System } from './system.js';

interface Joystick {
  path: string;
  /** Its input device in sysfs, which has a new name each time that it is plugged in. */
  folder: string;
  /** The HID device behind it, if there is one. */
  hidFolder: string | undefined;
  info: DeviceInfo;
  version: number;
  layout: JoydevLayout;
}

function describeJoystick(root: string, node: string): Joystick | undefined {
  const folder = realPath(`${root}/sys/class/input/${node}/device`);
  if (folder === undefined) {
    return undefined;
  }
  const isHid = listFolder(`${folder}/device/hidraw`).length > 0;
  const info = describeDevice('joydev', {
    name: readText(`${folder}/name`) || 'Joystick',
    vendorId: readHex(`${folder}/id/vendor`),
    productId: readHex(`${folder}/id/product`),
    serialNumber: readText(`${folder}/uniq`),
    port: readText(`${folder}/phys`) || undefined,
    isWireless: readHex(`${folder}/id/bustype`) === BUS_BLUETOOTH,
  });
  return {
    path: `/dev/input/${node}`,
    folder,
    hidFolder: isHid ? realPath(`${folder}/device`) : undefined,
    info,
    version: readHex(`${folder}/id/version`),
    layout: readLayout(folder),
  };
}

function listJoysticks(root: string): Joystick[] {
  return listFolder(`${root}/sys/class/input`)
    .filter((node) => /^js\d+$/.test(node))
    .flatMap((node) => describeJoystick(root, node) ?? [])
    .filter(({ layout }) => hasGameButtons(layout))
    .sort((a, b) => byPort(a.info, b.info));
}

/** Drivers that renumber the controls also change the version, so that it tells their lines apart. */
function linesFor(entries: Entry[], version: number): Entry[] {
  const lines = entries.filter((entry) => ['', 'linux'].includes(platformOf(entry)));
  const isByDriver = (one: number): boolean => (one & 0x8000) !== 0;
  return lines
    .filter((entry) => entry.version === 0 || isByDriver(entry.version) === isByDriver(version))
    .sort((a, b) => Number(b.version === version) - Number(a.version === version));
}

class Joysticks {
  readonly #system: System;
  readonly #host: Host;
  /** By folder, what closes each. */
  readonly #open = new Map<string, () => void>();
  #present = new Set<string>();

  constructor(system: System, host: Host) {
    this.#system = system;
    this.#host = host;
  }

  scan(): void {
    const joysticks = listJoysticks(this.#system.root);
    const present = new Set(joysticks.map(({ folder }) => folder));
    for (const folder of [...this.#present].filter((one) => !present.has(one))) {
      this.#open.get(folder)?.();
      this.#host.setError(folder, undefined);
    }
    this.#present = present;
    for (const joystick of joysticks) {
      if (!this.#open.has(joystick.folder) && !this.#isForHid(joystick)) {
        this.#tryToOpen(joystick);
      }
    }
  }

  closeAll(): void {
    for (const close of this.#open.values()) {
      close();
    }
  }

  #isForHid({ hidFolder }: Joystick): boolean {
    const { refused, taken } = handoverOf(this.#host);
    const isHid = hidFolder !== undefined && this.#host.backends.has('hid');
    return isHid && !refused.has(hidFolder) && !taken.has(hidFolder);
  }

  #tryToOpen(joystick: Joystick): void {
    const { path, info, folder } = joystick;
    let descriptor: number;
    try {
      descriptor = openSync(this.#system.root + path, constants.O_RDONLY | constants.O_NONBLOCK);
    } catch (cause) {
      const error = hasCode(cause, 'EACCES', 'EPERM')
        ? deniedOnLinux(info, path, cause)
        : failure(`open ${nameWithIds(info)}`, cause);
      this.#host.setError(folder, error);
      return;
    }
    this.#host.setError(folder, undefined);
    this.#connect(joystick, new JoydevReader(descriptor, joystick.layout));
  }

  #connect({ folder, hidFolder, info, version, layout }: Joystick, reader: JoydevReader): void {
    const host = this.#host;
    const { refused, taken } = handoverOf(host);
    const { raw } = reader;
    const mapping = host.catalog.resolve(info, raw, {
      guess: guessFromCodes(layout, info.vendorId),
      candidates: linesFor(host.catalog.entriesFor(info), version),
    });
    const motors = EvdevMotors.find(this.#system, info, folder);
    const battery = () => readPowerSupply(`${folder}/device`);
    const close = (): void => {
      this.#open.delete(folder);
      taken.delete(hidFolder ?? '');
      reader.close();
      motors?.close();
      connection.disconnect();
    };
    const poll = (): void => {
      if (!reader.drain(connection.update)) {
        close();
      }
    };
    const connection = host.connect({ info, raw, mapping, poll, battery, motors });
    if (hidFolder !== undefined) {
      taken.add(hidFolder);
      host.setError(refused.get(hidFolder) ?? '', undefined);
    }
    this.#open.set(folder, close);
    poll();
    connection.announce();
  }
}

export function createJoydevBackend(system: System, interval: number): Driver {
  return defineBackend('joydev', async (host) => {
    if (system.platform !== 'linux') {
      throw new InputError('UNSUPPORTED', 'joydevBackend works only on Linux');
    }
    const joysticks = new Joysticks(system, host);
    const scanner = new Scanner(() => joysticks.scan(), interval, scanOutcome(host, 'joysticks'));
    await scanner.start();
    return async () => {
      await scanner.stop();
      joysticks.closeAll();
    };
  });
}
