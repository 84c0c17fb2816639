import { WHEEL_SLOTS } from '../format/names.js';
import { childPointer } from '../format/pointer.js';
import type { Blank, Control, Layer, LayoutContent, Sensor, Slot } from '../format/types.js';
import type { Geometry, Place, WheelName } from './geometry.js';

/** A control of the layout, and its JSON pointer. */
export interface Found<Spec> {
  spec: Spec;
  pointer: string;
}

export interface Arrangement {
  /** In the order that they get a touch which is as near to one as to another. */
  controls: (Found<Control> & { place: Place })[];
  sensors: Found<Sensor>[];
}

type Row<Spec = Control> = (Found<Spec> | undefined)[];

interface OuterEntry {
  slot: number;
  isCluster: boolean;
  members: Row;
}

/** The base, and then each layer that is shown. */
type Stack = { layer: Layer; pointer: string }[];

const ROWS = {
  upper: ['right', 'left', 'leftCenter', 'rightCenter'],
  lower: ['center', 'leftCenter', 'rightCenter'],
} as const;

function found<Spec extends { type: string }>(
  spec: Spec | Blank,
  pointer: string,
): Found<Spec> | undefined {
  return spec.type === 'blank' ? undefined : { spec: spec as Spec, pointer };
}

/** null keeps what is below, a blank hides it, and a control replaces it. */
function overlay<Spec extends { type: string }>(
  below: Row<Spec>,
  specs: (Spec | Blank | null)[],
  pointer: string,
): Row<Spec> {
  return Array.from({ length: Math.max(below.length, specs.length) }, (_, index) => {
    const spec = specs[index];
    return spec ? found(spec, `${pointer}/${index}`) : below[index];
  });
}

/** A group of another size has other places, so nothing below shows through it. */
function overlayGroup(below: Row, specs: Slot[], pointer: string): Row {
  return overlay(below.length === specs.length ? below : [], specs, pointer);
}

function slotsOf({ slot, isCluster }: Omit<OuterEntry, 'members'>): number[] {
  return isCluster ? [slot, (slot + 1) % WHEEL_SLOTS] : [slot];
}

function overlayOuter(
  below: OuterEntry[],
  specs: (Slot | Slot[])[],
  pointer: string,
): OuterEntry[] {
  let entries = below;
  const filled = new Set<number>();
  let slot = 0;
  for (const [index, spec] of specs.entries()) {
    const isCluster = Array.isArray(spec);
    const slots = slotsOf({ slot, isCluster });
    const overflows = slot >= WHEEL_SLOTS || slots.some((one) => filled.has(one));
    if (spec !== null && !overflows) {
      const at = `${pointer}/${index}`;
      const under = entries.find((entry) => entry.isCluster && entry.slot === slot)?.members ?? [];
      const members = isCluster ? overlayGroup(under, spec, at) : [found(spec, at)];
      entries = entries.filter((entry) => !slotsOf(entry).some((one) => slots.includes(one)));
      entries.push({ slot, isCluster, members });
      filled.add(slot);
    }
    slot += slots.length;
  }
  return entries.toSorted((a, b) => a.slot - b.slot);
}

function placeAll(row: Row, placeOf: (index: number) => Place): Arrangement['controls'] {
  return row.flatMap((one, index) => (one ? [{ ...one, place: placeOf(index) }] : []));
}

function arrangeWheel(stack: Stack, name: WheelName, geometry: Geometry): Arrangement['controls'] {
  let inner: Row = [];
  let outer: OuterEntry[] = [];
  for (const { layer, pointer } of stack) {
    const wheel = layer[name] ?? {};
    inner = wheel.inner ? overlayGroup(inner, wheel.inner, `${pointer}/${name}/inner`) : inner;
    outer = overlayOuter(outer, wheel.outer ?? [], `${pointer}/${name}/outer`);
  }
  return [
    ...placeAll(inner, (index) => geometry.inner(name, index, inner.length)),
    ...outer.flatMap(({ slot, isCluster, members }) => {
      const isAlone = members.length <= 2 && members.filter(Boolean).length === 1;
      return placeAll(members, (index) =>
        isCluster
          ? geometry.cluster(name, slot, index, members.length, isAlone)
          : geometry.outer(name, slot),
      );
    }),
  ];
}

function arrangeEdge(
  stack: Stack,
  zone: 'upper' | 'lower',
  geometry: Geometry,
): Arrangement['controls'] {
  return ROWS[zone].flatMap((name) => {
    let row: Row = [];
    for (const { layer, pointer } of stack) {
      const specs = (layer[zone] as Record<string, Slot | Slot[]> | undefined)?.[name];
      const at = `${pointer}/${zone}/${name}`;
      if (specs) {
        row = Array.isArray(specs) ? overlay(row, specs, at) : [found(specs, at)];
      }
    }
    return placeAll(row, (index) => geometry.edge(zone, name, index));
  });
}

/** What is on the screen while `layers` are shown, the last on top. */
export function arrange(
  content: LayoutContent,
  layers: readonly string[],
  geometry: Geometry,
): Arrangement {
  const stack: Stack = [
    { layer: content, pointer: '/content' },
    ...layers.map((name) => ({
      layer: content.layers?.[name] ?? {},
      pointer: childPointer('/content/layers', name),
    })),
  ];
  const sensors = stack.reduce<Row<Sensor>>(
    (below, { layer, pointer }) => overlay(below, layer.sensors ?? [], `${pointer}/sensors`),
    [],
  );
  return {
    controls: [
      ...(['left', 'center', 'right'] as const).flatMap((name) =>
        arrangeWheel(stack, name, geometry),
      ),
      ...(['upper', 'lower'] as const).flatMap((zone) => arrangeEdge(stack, zone, geometry)),
    ],
    sensors: sensors.flatMap((sensor) => (sensor && sensor.spec.enabled !== false ? [sensor] : [])),
  };
}
