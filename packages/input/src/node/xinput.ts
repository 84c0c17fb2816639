import {
  type Connection,
  type Driver,
  defineBackend,
  describeDevice,
  type Host,
} from '../backend.js';
import { connectStandard } from '../backends/standard-source.js';
import { BitTable } from '../bits.js';
import { PAD } from '../controls.js';
import { emptyReading } from '../device/devices.js';
import { InputError } from '../errors.js';
import { standardState, writeStandardReading } from '../mapping/standard.js';
import type { GamepadReading } from '../types.js';
import { scanOutcome } from './failures.js';
import { Scanner } from './scanner.js';
import type { System } from './system.js';
import { batteryOf, hasHeadset, motorsOf } from './xinput-extras.js';
import { loadXInput, SUCCESS, type XInput } from './xinput-library.js';

const SLOTS = [0, 1, 2, 3];
const STATE_SIZE = 16;
const CAPABILITIES_SIZE = 20;
/** Where the capabilities have the top speeds of both motors. */
const MOTORS_OFFSET = 16;
/** XINPUT_DEVSUBTYPE_ARCADE_STICK and XINPUT_DEVSUBTYPE_ARCADE_PAD. */
const ARCADE_SUBTYPES = [0x03, 0x13];
const CAPS_WIRELESS = 0x0002;

const BUTTONS = new BitTable(
  [
    ...[PAD.DPadUp, PAD.DPadDown, PAD.DPadLeft, PAD.DPadRight, PAD.Menu, PAD.View],
    ...[PAD.LeftThumbstick, PAD.RightThumbstick, PAD.LeftShoulder, PAD.RightShoulder, 0, 0],
    ...[PAD.A, PAD.B, PAD.X, PAD.Y],
  ].map((bit, position) => [1 << position, bit]),
);

/** XINPUT_STATE: a packet number, the buttons, two triggers, and four axes with up positive. */
function readState(state: Buffer, reading: GamepadReading): GamepadReading {
  const axisAt = (offset: number): number => Math.max(-1, state.readInt16LE(offset) / 32_767);
  reading.buttons = BUTTONS.translate(state.readUInt16LE(4));
  reading.leftTrigger = state[6] / 255;
  reading.rightTrigger = state[7] / 255;
  reading.leftThumbstickX = axisAt(8);
  reading.leftThumbstickY = axisAt(10);
  reading.rightThumbstickX = axisAt(12);
  reading.rightThumbstickY = axisAt(14);
  return reading;
}

function connectSlot(
  host: Host,
  xinput: XInput,
  slot: number,
  taken: Map<number, Connection>,
): void {
  const capabilities = Buffer.alloc(CAPABILITIES_SIZE);
  if (xinput.getCapabilities(slot, 0, capabilities) !== SUCCESS) {
    return;
  }
  const isStick = ARCADE_SUBTYPES.includes(capabilities[1]);
  const info = describeDevice('xinput', {
    name: isStick ? 'XInput arcade stick' : 'XInput controller',
    port: `${slot}`,
    isWireless: (capabilities.readUInt16LE(2) & CAPS_WIRELESS) !== 0,
  });
  const raw = standardState();
  const state = Buffer.alloc(STATE_SIZE);
  const reading = emptyReading();
  const likelyKind = isStick ? 'arcadeStick' : 'gamepad';
  const battery = () => batteryOf(xinput, slot);
  const motors = capabilities.readUInt32LE(MOTORS_OFFSET) ? motorsOf(xinput, slot) : undefined;
  const connection = connectStandard(host, { info, raw, likelyKind, poll, battery, motors });
  function poll(): void {
    if (xinput.getState(slot, state) === SUCCESS) {
      writeStandardReading(raw, readState(state, reading));
      connection.update();
    } else {
      taken.delete(slot);
      connection.disconnect();
    }
  }
  taken.set(slot, connection);
  connection.setHeadset(hasHeadset(xinput, slot));
  poll();
  connection.announce();
}

export function createXInputBackend(system: System, interval: number): Driver {
  return defineBackend('xinput', async (host) => {
    if (system.platform !== 'win32') {
      throw new InputError('UNSUPPORTED', 'xinputBackend works only on Windows');
    }
    const xinput = loadXInput(system);
    const taken = new Map<number, Connection>();
    // Asking about an empty slot is slow, so only the scan does.
    function scan(): void {
      for (const slot of SLOTS) {
        const connection = taken.get(slot);
        if (connection) {
          connection.setHeadset(hasHeadset(xinput, slot));
        } else {
          connectSlot(host, xinput, slot, taken);
        }
      }
    }
    const scanner = new Scanner(scan, interval, scanOutcome(host, 'XInput controllers'));
    await scanner.start();
    return () => scanner.stop();
  });
}
