import type { Connection, Host } from '../backend.js';
import type { RawState } from '../mapping/raw.js';
import { standardBindings } from '../mapping/standard.js';
import type { DeviceInfo, DeviceKind } from '../types.js';

interface StandardDevice {
  info: DeviceInfo;
  raw: RawState;
  /** What it is unless its name or a profile says otherwise. */
  likelyKind?: DeviceKind;
  kind?: DeviceKind;
  hasPaddles?: boolean;
  poll?: () => void;
}

/** Connects a device whose raw controls are in the standard layout. */
export function connectStandard(host: Host, device: StandardDevice): Connection {
  const { info, raw, kind, likelyKind = 'gamepad', hasPaddles, poll } = device;
  const mapping = host.catalog.resolve(info, raw, {
    kind,
    guess: { kind: likelyKind, labels: 'xbox', bindings: () => standardBindings(hasPaddles) },
  });
  return host.connect({ info, raw, mapping, poll });
}
