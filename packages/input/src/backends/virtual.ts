import { aBoolean, aFunction, aString, oneOf, type Rule, someBytes } from '@kit/internal';
import { defineBackend, describeDevice, type Host } from '../backend.js';
import type { ArcadeStickControl } from '../buttons.js';
import { STICK } from '../controls.js';
import { aUsbId, checkArgument, checkOptions } from '../errors.js';
import { HidLink } from '../hid/link.js';
import { planHid } from '../hid/plan.js';
import { aKind } from '../mapping/profile.js';
import { standardState, writeStandardButtons, writeStandardReading } from '../mapping/standard.js';
import { replay } from './replay.js';
import { connectStandard } from './standard-source.js';
import { VirtualBus } from './virtual-bus.js';
import type {
  GamepadSource,
  VirtualArcadeStick,
  VirtualBackend,
  VirtualDevice,
  VirtualDeviceOptions,
  VirtualHidDevice,
  VirtualHidOptions,
} from './virtual-types.js';

const DEVICE_RULES: Record<keyof VirtualDeviceOptions, Rule> = {
  name: aString,
  vendorId: aUsbId,
  productId: aUsbId,
  serialNumber: aString,
  port: aString,
  isWireless: aBoolean,
};

const aSource: Rule = {
  expected: 'an object with getCurrentReading()',
  accepts: (value) => typeof (value as GamepadSource | null)?.getCurrentReading === 'function',
};

const aStickControl = oneOf(Object.keys(STICK));

function connectHid(bus: VirtualBus, options: VirtualHidOptions): VirtualHidDevice {
  checkOptions('connectHid', options, {
    ...DEVICE_RULES,
    descriptor: someBytes,
    kind: aKind,
    onOutput: aFunction,
  });
  const { name = 'Virtual HID device', kind, onOutput: write } = options;
  const info = describeDevice('hid', { ...options, name });
  const descriptor = options.descriptor && Uint8Array.from(options.descriptor);
  if (descriptor && !bus.isRunning) {
    // So that a bad one is refused here, and not by a later createInput.
    planHid(info, descriptor);
  }
  const { links, disconnect } = bus.plug(
    (host) => new HidLink(host, info, { descriptor, kind, write }),
  );
  return {
    send(report) {
      checkArgument('the report', report, someBytes);
      for (let at = 0; at < links.length; at++) {
        links[at].receive(report);
      }
    },
    disconnect,
  };
}

function connectGamepad(
  bus: VirtualBus,
  source: GamepadSource,
  options: Parameters<VirtualBackend['connectGamepad']>[1] = {},
): VirtualDevice {
  checkArgument('the gamepad', source, aSource);
  checkOptions('connectGamepad', options, { ...DEVICE_RULES, kind: aKind });
  const { name = 'Virtual gamepad', kind = 'gamepad' } = options;
  const info = describeDevice('virtual', { ...options, name });
  const { disconnect } = bus.plug((host: Host) => {
    const raw = standardState();
    const battery = () => source.getBatteryReport?.();
    const { vibrate } = source;
    const motors = typeof vibrate === 'function' ? { set: vibrate.bind(source) } : undefined;
    const device = { info, raw, kind, hasPaddles: true, poll, battery, motors };
    const connection = connectStandard(host, device);
    connection.setHeadset(source.hasHeadset);
    function poll(): void {
      writeStandardReading(raw, source.getCurrentReading());
      connection.update();
      connection.setHeadset(source.hasHeadset);
    }
    return connection;
  });
  return { disconnect };
}

function connectArcadeStick(
  bus: VirtualBus,
  options: VirtualDeviceOptions = {},
): VirtualArcadeStick {
  checkOptions('connectArcadeStick', options, DEVICE_RULES);
  const info = describeDevice('virtual', { ...options, name: options.name ?? 'Virtual stick' });
  let held = 0;
  const { links, disconnect } = bus.plug((host) => {
    const raw = standardState();
    writeStandardButtons(raw, held);
    return { ...connectStandard(host, { info, raw, kind: 'arcadeStick' }), raw };
  });
  function bitsOf(controls: ArcadeStickControl[]): number {
    for (const control of controls) {
      checkArgument('the control', control, aStickControl);
    }
    return controls.reduce((bits, control) => bits | STICK[control], 0);
  }
  function hold(bits: number): void {
    held = bits;
    for (const { raw, update } of links) {
      writeStandardButtons(raw, held);
      update();
    }
  }
  return {
    press: (...controls) => hold(held | bitsOf(controls)),
    release: (...controls) => hold(held & ~bitsOf(controls)),
    disconnect,
  };
}

/** Devices that your code drives. Its HID devices are decoded exactly as real ones are. */
export function virtualBackend(): VirtualBackend {
  const bus = new VirtualBus();
  const backend: VirtualBackend = {
    ...defineBackend('virtual', (host) => bus.start(host)),
    connectHid: (options) => connectHid(bus, options),
    connectGamepad: (source, options) => connectGamepad(bus, source, options),
    connectArcadeStick: (options) => connectArcadeStick(bus, options),
    replay: (recording, options = {}) => replay(backend, recording, options),
  };
  return backend;
}
