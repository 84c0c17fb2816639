import type { Connection, Host, Source } from '../backend.js';
import { standardBindings } from '../mapping/standard.js';
import type { DeviceKind } from '../types.js';

interface StandardDevice extends Omit<Source, 'mapping'> {
  /** What it is unless its name or a profile says otherwise. */
  likelyKind?: DeviceKind;
  kind?: DeviceKind;
  hasPaddles?: boolean;
}

/** Connects a device whose raw controls are in the standard layout. */
export function connectStandard(host: Host, device: StandardDevice): Connection {
  const { kind, likelyKind = 'gamepad', hasPaddles, ...source } = device;
  const mapping = host.catalog.resolve(source.info, source.raw, {
    kind,
    guess: { kind: likelyKind, labels: 'xbox', bindings: () => standardBindings(hasPaddles) },
  });
  return host.connect({ ...source, mapping });
}
