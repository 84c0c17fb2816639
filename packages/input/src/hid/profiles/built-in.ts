import type { LabelStyle } from '../../mapping/labels.js';
import type { DeviceInfo } from '../../types.js';
import type { InputReport } from '../report.js';
import type { Extras } from './extras.js';

/** Rewrites a device's reports, or gives `undefined` for one to ignore. */
export type Translate = (report: Uint8Array) => Uint8Array | undefined;

/** What kit knows about a device that its descriptor does not say, or says wrongly. */
export interface BuiltInProfile {
  /** Vendor and product, as `lsusb` shows them. */
  ids: string[];
  /**
   * Its real reports, which are all one player's. `declared` is `undefined` where the descriptor
   * cannot be read.
   */
  reports?(declared: readonly InputReport[] | undefined, info: DeviceInfo): readonly InputReport[];
  bindings?: string;
  /** For a device whose lines in SDL's database describe a driver instead of its reports. */
  ignoresDatabase?: boolean;
  labels?: LabelStyle;
  /** Reports to write to it, in turn, if it stays silent. */
  wakeUp?: number[][];
  extras?: Extras;
  createTranslator?(): Translate;
}
