// joydev has no output. The same device's event node has, but it takes an ioctl, which Node lacks.
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { getSystemErrorName } from 'node:util';
import { hasCode } from '@kit/internal';
import type { Motors } from '../device/vibrator.js';
import type { DeviceInfo, Vibration } from '../types.js';
import { deniedOnLinux } from './failures.js';
import { listFolder, readBitmap } from './sysfs.js';
import { type Koffi, loadKoffi, type System } from './system.js';

// From linux/input.h, for these two processors.
const PROCESSORS = ['x64', 'arm64'];
const EVIOCSFF = 0x4030_4580;
const EV_FF = 0x15;
const FF_RUMBLE = 0x50;
const EFFECT = { size: 48, type: 0, id: 2, length: 10, strong: 16, weak: 18 };
const EVENT = { size: 24, type: 16, code: 18, value: 20 };
const NEW_EFFECT = -1;

/** Some drivers take a length of 0 to mean for ever, and some to mean not at all. */
const LENGTH = 30_000;

interface OpenNode {
  koffi: Koffi;
  ioctl(descriptor: number, request: number, effect: Buffer): number;
  descriptor: number;
}

/** It opens nothing until it is first set. */
export class EvdevMotors implements Motors {
  readonly renewal = LENGTH - 5000;
  readonly #system: System;
  readonly #info: DeviceInfo;
  readonly #path: string;
  /** The kernel writes the effect's id into it, and a later upload then changes that effect. */
  readonly #effect = Buffer.alloc(EFFECT.size);
  #node: OpenNode | undefined;

  private constructor(system: System, info: DeviceInfo, path: string) {
    this.#system = system;
    this.#info = info;
    this.#path = path;
    this.#effect.writeUInt16LE(FF_RUMBLE, EFFECT.type);
    this.#effect.writeInt16LE(NEW_EFFECT, EFFECT.id);
    this.#effect.writeUInt16LE(LENGTH, EFFECT.length);
  }

  /** `folder` is an input device in sysfs. */
  static find(system: System, info: DeviceInfo, folder: string): EvdevMotors | undefined {
    const node = listFolder(folder).find((name) => /^event\d+$/.test(name));
    const hasMotors = readBitmap(`${folder}/capabilities/ff`).includes(FF_RUMBLE);
    return node && hasMotors && PROCESSORS.includes(process.arch)
      ? new EvdevMotors(system, info, `/dev/input/${node}`)
      : undefined;
  }

  set({ leftMotor, rightMotor }: Vibration): void {
    const isOn = leftMotor > 0 || rightMotor > 0;
    if (isOn) {
      this.#node ??= this.#open();
      this.#effect.writeUInt16LE(Math.round(leftMotor * 0xffff), EFFECT.strong);
      this.#effect.writeUInt16LE(Math.round(rightMotor * 0xffff), EFFECT.weak);
      if (this.#node.ioctl(this.#node.descriptor, EVIOCSFF, this.#effect) < 0) {
        throw new Error(`the driver answered ${getSystemErrorName(-this.#node.koffi.errno())}`);
      }
    }
    const id = this.#effect.readInt16LE(EFFECT.id);
    if (this.#node && id !== NEW_EFFECT) {
      const event = Buffer.alloc(EVENT.size);
      event.writeUInt16LE(EV_FF, EVENT.type);
      event.writeUInt16LE(id, EVENT.code);
      event.writeInt32LE(isOn ? 1 : 0, EVENT.value);
      writeSync(this.#node.descriptor, event);
    }
  }

  /** The kernel then stops the effect, and forgets it. */
  close(): void {
    if (this.#node) {
      closeSync(this.#node.descriptor);
      this.#node = undefined;
    }
  }

  #open(): OpenNode {
    const koffi = loadKoffi(this.#system, 'vibrate a joystick');
    const ioctl = koffi.load('libc.so.6').func('int ioctl(int, unsigned long, void *)');
    try {
      return {
        koffi,
        ioctl,
        descriptor: openSync(this.#system.root + this.#path, constants.O_RDWR),
      };
    } catch (cause) {
      throw hasCode(cause, 'EACCES', 'EPERM')
        ? deniedOnLinux(this.#info, this.#path, cause)
        : cause;
    }
  }
}
