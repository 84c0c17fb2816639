import { LEFT_TRIGGER, LEFT_X, LEFT_Y, RIGHT_TRIGGER, RIGHT_X, RIGHT_Y } from '../controls.js';
import type { Seat } from '../seats.js';
import type {
  ArcadeStick,
  ArcadeStickReading,
  ArcadeStickSettings,
  BackendName,
  BatteryReport,
  ButtonTracker,
  Device,
  Gamepad,
  GamepadReading,
  GamepadSettings,
  RawReading,
  UINavigationController,
  User,
  VibrateOptions,
  Vibration,
} from '../types.js';
import { Navigation } from './navigation.js';
import { changeSettings, settingsOf } from './settings.js';
import type { DeviceState } from './state.js';
import { Tracker } from './tracker.js';
import type { Vibrator } from './vibrator.js';

abstract class BaseDevice<Settings extends object> {
  declare readonly name: string;
  declare readonly backend: BackendName;
  declare readonly vendorId: number;
  declare readonly productId: number;
  declare readonly serialNumber: string | undefined;
  declare readonly port: string | undefined;
  declare readonly isWireless: boolean | undefined;
  declare readonly part: number;
  readonly #state: DeviceState;
  readonly #seat: Seat;
  readonly #navigation: Navigation;

  constructor(state: DeviceState, seat: Seat) {
    Object.assign(this, state.source.info);
    this.#state = state;
    this.#seat = seat;
    this.#navigation = new Navigation(this as unknown as Device, state);
  }

  get isConnected(): boolean {
    return this.#state.isConnected;
  }

  get slot(): number {
    return this.#seat.slot;
  }

  get user(): User {
    return this.#seat.user;
  }

  get navigation(): UINavigationController {
    return this.#navigation;
  }

  get hasHeadset(): boolean | undefined {
    return this.#state.hasHeadset;
  }

  get settings(): Settings {
    return settingsOf(this.#state.source.mapping.kind, this.#seat.settings) as Settings;
  }

  configure(changes: Partial<Settings>): void {
    const seat = this.#seat;
    seat.settings = changeSettings(this.#state.source.mapping.kind, seat.settings, changes);
    this.#state.configure(seat.settings);
  }

  getRawReading(): RawReading {
    return this.polled().source.raw.toReading();
  }

  getButtonLabel(button: number): string | undefined {
    return this.#state.labelOf(this.#state.toButtons, button);
  }

  trackButtons(): ButtonTracker {
    return new Tracker(this.#state.buttons, () => this.#state.poll());
  }

  getBatteryReport(): BatteryReport | undefined {
    return this.isConnected ? this.#state.source.battery?.() : undefined;
  }

  protected polled(): DeviceState {
    this.#state.poll();
    return this.#state;
  }
}

class ArcadeStickDevice extends BaseDevice<ArcadeStickSettings> implements ArcadeStick {
  readonly kind = 'arcadeStick';

  getCurrentReading(into: ArcadeStickReading = { timestamp: 0, buttons: 0 }): ArcadeStickReading {
    const state = this.polled();
    into.timestamp = state.clock();
    into.buttons = state.buttons.buttons;
    return into;
  }
}

class GamepadDevice extends BaseDevice<GamepadSettings> implements Gamepad {
  readonly kind = 'gamepad';
  readonly #vibrator: Vibrator;

  constructor(state: DeviceState, seat: Seat, vibrator: Vibrator) {
    super(state, seat);
    this.#vibrator = vibrator;
  }

  get canVibrate(): boolean {
    return this.#vibrator.canVibrate;
  }

  vibrate(vibration: Partial<Vibration>, options: VibrateOptions = {}): void {
    this.#vibrator.vibrate(vibration, options);
  }

  getCurrentReading(into: GamepadReading = emptyReading()): GamepadReading {
    const state = this.polled();
    const { axes } = state;
    into.timestamp = state.clock();
    into.buttons = state.buttons.buttons;
    into.leftThumbstickX = axes[LEFT_X];
    into.leftThumbstickY = axes[LEFT_Y];
    into.rightThumbstickX = axes[RIGHT_X];
    into.rightThumbstickY = axes[RIGHT_Y];
    into.leftTrigger = axes[LEFT_TRIGGER];
    into.rightTrigger = axes[RIGHT_TRIGGER];
    return into;
  }
}

export function emptyReading(): GamepadReading {
  return {
    timestamp: 0,
    buttons: 0,
    leftThumbstickX: 0,
    leftThumbstickY: 0,
    rightThumbstickX: 0,
    rightThumbstickY: 0,
    leftTrigger: 0,
    rightTrigger: 0,
  };
}

export function createDevice(state: DeviceState, seat: Seat, vibrator: Vibrator): Device {
  return state.source.mapping.kind === 'arcadeStick'
    ? new ArcadeStickDevice(state, seat)
    : new GamepadDevice(state, seat, vibrator);
}
