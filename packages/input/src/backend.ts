import type { Backend } from './backend-type.js';
import type { Motors } from './device/vibrator.js';
import type { InputError } from './errors.js';
import type { Catalog } from './mapping/catalog.js';
import type { Mapping } from './mapping/mapping.js';
import type { RawState } from './mapping/raw.js';
import type { BackendName, BatteryReport, DeviceInfo } from './types.js';

/** One player's controls, as a back end presents them. */
export interface Source {
  info: DeviceInfo;
  raw: RawState;
  mapping: Mapping;
  /** For a device that must be asked: brings `raw` up to date, and calls `update` or `disconnect`. */
  poll?: () => void;
  battery?: () => BatteryReport | undefined;
  motors?: Motors;
}

export interface Connection {
  /** Takes note of a change to the source's raw state. */
  update(): void;
  setHeadset(isPluggedIn: boolean | undefined): void;
  /** It also stops the motors, so the device must stay open until `settled`. */
  disconnect(): void;
  settled(): Promise<void>;
  /** Lists the device and emits `added`. Listeners may read it at once, so this comes last. */
  announce(): void;
}

/** What an input offers to its back ends. */
export interface Host {
  readonly catalog: Catalog;
  /** The names of all its back ends, so that two need not read one device. */
  readonly backends: ReadonlySet<BackendName>;
  connect(source: Source): Connection;
  /** Sets or clears the standing error of a device that cannot be used. */
  setError(key: string, error: InputError | undefined): void;
}

export type Stop = () => void | Promise<void>;

/** Holds no state of a run, so that one back end can serve several inputs. */
export interface Driver extends Backend {
  readonly name: BackendName;
  start(host: Host): Stop | Promise<Stop>;
}

export function defineBackend(name: BackendName, start: Driver['start']): Driver {
  return { [Symbol.toStringTag]: 'InputBackend', name, start };
}

export function isDriver(value: unknown): value is Driver {
  return (value as Partial<Driver> | undefined)?.[Symbol.toStringTag] === 'InputBackend';
}

export function describeDevice(
  backend: BackendName,
  known: Partial<DeviceInfo> & { name: string },
): DeviceInfo {
  const { name, vendorId = 0, productId = 0, port, isWireless, part = 0 } = known;
  const serialNumber = known.serialNumber || undefined;
  return { name, backend, vendorId, productId, serialNumber, port, isWireless, part };
}
