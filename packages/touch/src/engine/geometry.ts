// Lengths are in dp, as measured on Microsoft's screenshots. Angles run clockwise from 12 o'clock.

/** A place or a direction in two dimensions. */
export interface Point {
  x: number;
  y: number;
}

/** A centre and a radius, in pixels. */
export interface Circle extends Point {
  radius: number;
}

export const CONTROL_RADIUS = 30;
export const INNER_RADIUS = 75;
const WHEEL_FROM_SIDE = 146;
const SLOT_ANGLE = 45;
const OUTER_RING = 105;
const LONE_RING = 135;
const FAR_RING = 165;
/** Half the distance between two slots, and a little more. */
const SLOT_REACH = 42;
const TWO_SLOT_REACH = 66;

/** The least screen that both wheels fit on at full size. */
const FULL_SIZE = { width: 640, height: 390 };
/** Upright, the wheels sit this far above the bottom, where the thumbs are. */
const UPRIGHT_LIFT = 250;

/** How far the controls keep from each edge, in pixels. */
export interface SafeArea {
  top?: number;
  right?: number;
  bottom?: number;
  left?: number;
}

/** A player's own placing of a wheel. */
export interface WheelAdjustment {
  /** In dp, to the right and down. */
  x?: number;
  y?: number;
  scale?: number;
  /** Degrees clockwise. The controls move round, and stay upright. */
  rotation?: number;
}

export type WheelName = 'left' | 'center' | 'right';

/** The space that controls are placed in. */
export interface Screen {
  width: number;
  height: number;
  /** Pixels to keep clear at each edge. */
  safeArea?: SafeArea;
  /** Pixels a dp. Default: 1, or less if the wheels would not fit. */
  scale?: number;
  wheels?: { [Name in WheelName]?: WheelAdjustment };
}

/** Where a control is, in pixels. */
export interface Place extends Point {
  /** Pixels a dp. */
  scale: number;
  /** The radius of the room that it has to itself, in dp. */
  socket: number;
  /** Where a touch can mean it. Of overlapping ones, the touch is in that whose `core` is nearest. */
  area: Circle & { core: number };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** Which of `count` equal sectors a direction is in. The first is centred on 12 o'clock. */
export function sectorOf({ x, y }: Point, count: number): number {
  const turns = Math.atan2(x, -y) / (2 * Math.PI);
  return (Math.round(turns * count) + count) % count;
}

export function polar(angle: number, radius: number): Point {
  const radians = (angle * Math.PI) / 180;
  // Rounding keeps a control that is straight above the centre exactly there.
  const exact = (value: number): number => Math.round(value * radius * 1e6) / 1e6;
  return { x: exact(Math.sin(radians)), y: exact(-Math.cos(radians)) };
}

/** For each size of cluster, its members' angles from its middle, and their rings. */
const CLUSTERS = [
  [[0, LONE_RING]],
  [
    [0, OUTER_RING],
    [0, FAR_RING],
  ],
  [
    [-22.5, OUTER_RING],
    [0, FAR_RING],
    [22.5, OUTER_RING],
  ],
  [
    [-22.5, OUTER_RING],
    [-14, FAR_RING + 10],
    [14, FAR_RING + 10],
    [22.5, OUTER_RING],
  ],
];

/** Turns the names of places into pixels. */
export class Geometry {
  readonly scale: number;
  readonly #box: Required<SafeArea>;
  readonly #wheels: Screen['wheels'];

  constructor({ width, height, safeArea = {}, scale, wheels }: Screen) {
    const { top = 0, right = 0, bottom = 0, left = 0 } = safeArea;
    this.#box = { top, left, right: width - right, bottom: height - bottom };
    const fit = Math.min(
      (width - left - right) / FULL_SIZE.width,
      (height - top - bottom) / FULL_SIZE.height,
    );
    this.scale = scale ?? clamp(fit, 0.01, 1);
    this.#wheels = wheels;
  }

  inner(name: WheelName, index: number, count: number): Place {
    const pairStart = name === 'left' ? -45 : 45;
    const angle = (count === 2 ? pairStart : 0) + (360 * index) / count;
    const ring = count === 1 ? 0 : INNER_RADIUS / 2;
    // Neighbours just touch.
    const socket = count === 1 ? INNER_RADIUS : ring * Math.sin(Math.PI / count);
    const place = this.#onWheel(name, angle, ring, socket, socket);
    const { x, y } = this.#onWheel(name, 0, 0, 0, 0);
    const radius = INNER_RADIUS * place.scale;
    return { ...place, area: { x, y, radius, core: radius } };
  }

  outer(name: WheelName, slot: number): Place {
    return this.#onWheel(name, SLOT_ANGLE * (slot + 0.5), OUTER_RING, CONTROL_RADIUS, SLOT_REACH);
  }

  /** `isAlone` says that the cluster's other places are empty. */
  cluster(name: WheelName, slot: number, index: number, count: number, isAlone: boolean): Place {
    const [angle, ring] = CLUSTERS[count - 1][index];
    const socket = count === 1 ? 2 * CONTROL_RADIUS : CONTROL_RADIUS;
    return this.#onWheel(
      name,
      SLOT_ANGLE * (slot + 1) + angle,
      ring,
      socket,
      isAlone ? TWO_SLOT_REACH : SLOT_REACH,
    );
  }

  /** `row` is `left`, `leftCenter`, `center`, `rightCenter` or `right`. */
  edge(zone: 'upper' | 'lower', row: string, index: number): Place {
    const { top, right, bottom, left } = this.#box;
    const radius = CONTROL_RADIUS * this.scale;
    const middle = (left + right) / 2;
    const step = 2 * radius * index;
    const fromMiddle = step + (zone === 'lower' ? 2 * radius : radius);
    const columns: Record<string, number> = {
      left: left + radius + step,
      leftCenter: middle - fromMiddle,
      center: middle,
      rightCenter: middle + fromMiddle,
      right: right - radius - step,
    };
    const point = { x: columns[row], y: zone === 'upper' ? top + radius : bottom - radius };
    return this.#place(point, this.scale, CONTROL_RADIUS, CONTROL_RADIUS * 1.2);
  }

  #onWheel(name: WheelName, angle: number, ring: number, socket: number, reach: number): Place {
    const { top, right, bottom, left } = this.#box;
    const { x = 0, y = 0, scale: own = 1, rotation = 0 } = this.#wheels?.[name] ?? {};
    const scale = this.scale * own;
    const margin = WHEEL_FROM_SIDE * scale;
    const centreX = { left: left + margin, center: (left + right) / 2, right: right - margin }[
      name
    ];
    const isUpright = bottom - top > right - left;
    const centreY = Math.max((top + bottom) / 2, isUpright ? bottom - UPRIGHT_LIFT * scale : 0);
    const offset = polar(angle + rotation, ring * scale);
    const point = {
      x: centreX + x * this.scale + offset.x,
      y: centreY + y * this.scale + offset.y,
    };
    return this.#place(point, scale, socket, reach);
  }

  /** What would hang over an edge is moved in. */
  #place(point: Point, scale: number, socket: number, reach: number): Place {
    const { top, right, bottom, left } = this.#box;
    const margin = CONTROL_RADIUS * scale;
    const x = clamp(point.x, left + margin, right - margin);
    const y = clamp(point.y, top + margin, bottom - margin);
    return { x, y, scale, socket, area: { x, y, radius: reach * scale, core: socket * scale } };
  }
}
