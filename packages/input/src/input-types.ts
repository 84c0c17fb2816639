import type { Backend } from './backend-type.js';
import type { NavigationCommand } from './buttons.js';
import type { InputError } from './errors.js';
import type { ControllerDatabase } from './mapping/database.js';
import type { Profile } from './mapping/profile.js';
import type {
  ArcadeStick,
  Device,
  Gamepad,
  RepeatOptions,
  SocdMode,
  UINavigationController,
  User,
} from './types.js';

/** The options of `createInput`. */
export interface InputOptions {
  backends: readonly Backend[];
  /** What you know about devices. For each thing, the first profile that applies and says it wins. */
  profiles?: readonly Profile[];
  /** From `parseControllerDatabase`. */
  database?: ControllerDatabase;
  /** Once this many slots are in use, a new device takes that of one which is unplugged. */
  players?: number;
  /** Default: `neutral` for sticks, and `off` for gamepads. */
  socd?: SocdMode;
  deadZone?: number;
  triggerDeadZone?: number;
  /** Milliseconds between background polls of devices that must be asked. Default: 8. */
  pollInterval?: number;
  /** For timestamps and key repeat. Default: `performance.now`. */
  clock?: () => number;
}

/** What each event gives its listener. */
export interface InputEvents {
  /** Not emitted for the devices that are there when `createInput` resolves. */
  added: Device;
  removed: Device;
  userChanged: Device;
  headsetConnected: Device;
  headsetDisconnected: Device;
  /** A device cannot be used, or cannot vibrate. With no listener, the message goes to `console.warn`. */
  error: InputError;
}

/** Gives the menu commands of every device, each with the device that it came from. */
export interface MenuTracker {
  /** Every device's commands since the last call. */
  poll(): { command: NavigationCommand; device: Device }[];
}

/** The connected controllers, and their comings and goings. */
export interface Input extends AsyncDisposable {
  /** These lists are in order of slot. They do not change: read the property again. */
  readonly devices: readonly Device[];
  readonly arcadeSticks: readonly ArcadeStick[];
  readonly gamepads: readonly Gamepad[];
  readonly navigationControllers: readonly UINavigationController[];
  /** Why devices that are plugged in are not in the lists. */
  readonly errors: readonly InputError[];
  /** Gives the function that removes the listener. */
  on<Name extends keyof InputEvents>(
    name: Name,
    listener: (value: InputEvents[Name]) => void,
  ): () => void;
  off<Name extends keyof InputEvents>(
    name: Name,
    listener: (value: InputEvents[Name]) => void,
  ): void;
  /** Whichever device had that slot gets this one's old slot. */
  setSlot(device: Device, slot: number): void;
  setUser(device: Device, user: User): void;
  /** For a menu that any device may drive, including those that are plugged in later. */
  trackCommands(options?: RepeatOptions): MenuTracker;
  /** Releases every device, with no events, and lets the process exit. */
  close(): Promise<void>;
}
