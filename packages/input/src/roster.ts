import type { Connection, Source } from './backend.js';
import { createDevice } from './device/devices.js';
import { defaultSettings, type SharedSettings } from './device/settings.js';
import { DeviceState } from './device/state.js';
import { Vibrator } from './device/vibrator.js';
import { failure, type InputError } from './errors.js';
import { nameWithIds } from './hid/plan.js';
import { type Seat, Seats } from './seats.js';
import type { ArcadeStick, Device, Gamepad, UINavigationController } from './types.js';

type DeviceEvent = 'added' | 'removed' | 'headsetConnected' | 'headsetDisconnected';

interface RosterOptions extends SharedSettings {
  players: number;
  pollInterval: number;
  clock: () => number;
  onChange(event: DeviceEvent, device: Device): void;
  onError(error: InputError): void;
}

export interface Member {
  seat: Seat;
  state: DeviceState;
  connection: Connection;
}

/** The connected devices. */
export class Roster {
  readonly seats: Seats;
  readonly members = new Map<Device, Member>();
  devices: readonly Device[] = [];
  arcadeSticks: readonly ArcadeStick[] = [];
  gamepads: readonly Gamepad[] = [];
  navigationControllers: readonly UINavigationController[] = [];
  readonly #options: RosterOptions;
  #timer: ReturnType<typeof setInterval> | undefined;
  #isClosed = false;

  constructor(options: RosterOptions) {
    this.#options = options;
    this.seats = new Seats(options.players);
  }

  connect(source: Source): Connection {
    const { kind } = source.mapping;
    const seat = this.seats.take(source.info, kind, defaultSettings(kind, this.#options));
    const state = new DeviceState(source, seat.settings, this.#options.clock);
    const vibrator = new Vibrator(source.motors, (cause) =>
      this.#options.onError(failure(`vibrate ${nameWithIds(source.info)}`, cause)),
    );
    const device = createDevice(state, seat, vibrator);
    const connection: Connection = {
      update: () => state.update(),
      setHeadset: (isPluggedIn) => this.#setHeadset(device, state, isPluggedIn),
      announce: () => this.#add(device, { seat, state, connection }),
      disconnect: () => {
        vibrator.close();
        this.#remove(device, { seat, state, connection });
      },
      settled: () => vibrator.settled(),
    };
    return connection;
  }

  close(): void {
    this.#isClosed = true;
    for (const { connection } of [...this.members.values()]) {
      connection.disconnect();
    }
  }

  relist(): void {
    const devices = [...this.members.keys()].sort((a, b) => a.slot - b.slot);
    this.devices = Object.freeze(devices);
    this.arcadeSticks = Object.freeze(devices.filter((device) => device.kind === 'arcadeStick'));
    this.gamepads = Object.freeze(devices.filter((device) => device.kind === 'gamepad'));
    this.navigationControllers = Object.freeze(devices.map((device) => device.navigation));
    this.#pollInBackground();
  }

  #add(device: Device, member: Member): void {
    if (member.state.isConnected && !this.#isClosed) {
      this.members.set(device, member);
      this.relist();
      this.#options.onChange('added', device);
    }
  }

  #remove(device: Device, { seat, state }: Member): void {
    if (!state.isConnected) {
      return;
    }
    state.isConnected = false;
    state.hasHeadset = undefined;
    state.update();
    this.seats.leave(seat);
    const wasListed = this.members.delete(device);
    this.relist();
    if (wasListed && !this.#isClosed) {
      this.#options.onChange('removed', device);
    }
  }

  #setHeadset(device: Device, state: DeviceState, isPluggedIn: boolean | undefined): void {
    if (!state.isConnected) {
      return;
    }
    const hasChanged = Boolean(isPluggedIn) !== Boolean(state.hasHeadset);
    state.hasHeadset = isPluggedIn;
    if (hasChanged && this.members.has(device)) {
      this.#options.onChange(isPluggedIn ? 'headsetConnected' : 'headsetDisconnected', device);
    }
  }

  /** So that a tap between two of the application's polls is seen on devices that must be asked. */
  #pollInBackground(): void {
    const polled = [...this.members.values()].filter(({ state }) => state.source.poll);
    clearInterval(this.#timer);
    if (polled.length > 0) {
      const pollAll = (): void => {
        for (const { state } of polled) {
          state.poll();
        }
      };
      this.#timer = setInterval(pollAll, this.#options.pollInterval);
      // In a browser it is a number.
      this.#timer.unref?.();
    }
  }
}
