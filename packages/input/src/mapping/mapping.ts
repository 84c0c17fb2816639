import type { DeviceKind } from '../types.js';
import type { Binding } from './bindings.js';
import type { Labels } from './labels.js';

/** How to read one player's raw controls. */
export interface Mapping {
  kind: DeviceKind;
  bindings: readonly Binding[];
  labels: Labels;
}
