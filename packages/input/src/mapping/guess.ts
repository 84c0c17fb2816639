import * as Usage from '../hid/usages.js';
import type { DeviceKind } from '../types.js';
import { type Binding, parseBindings } from './bindings.js';
import type { LabelStyle } from './labels.js';

/** What a device has, as HID usages in the order of its raw controls. */
export interface Shape {
  buttons: readonly number[];
  axes: readonly number[];
  hatCount: number;
  /** Microsoft's hats run from 1 to 8. */
  hasHatFromOne?: boolean;
}

/** What a back end makes of a device, before profiles and the database have their say. */
export interface Guess {
  kind: DeviceKind;
  labels: LabelStyle;
  bindings(kind: DeviceKind): readonly Binding[];
}

export const HAT_BINDINGS = 'dpup:h0.1, dpright:h0.2, dpdown:h0.4, dpleft:h0.8';

// The targets of buttons 1, 2, 3... in the orders that makers use. A dash is a gap.
const ORDERS = {
  playstation: `x a b y leftshoulder rightshoulder lefttrigger righttrigger back start
    leftstick rightstick`,
  android: `a b - x y - leftshoulder rightshoulder lefttrigger righttrigger back start -
    leftstick rightstick`,
  xboxPad: 'a b x y leftshoulder rightshoulder back start leftstick rightstick',
  xboxStick: 'a b x y leftshoulder rightshoulder back start lefttrigger righttrigger',
  few: 'a b x',
};
type Order = keyof typeof ORDERS;

const NAMED_BUTTONS = new Map([
  [Usage.DPAD_UP, 'dpup'],
  [Usage.DPAD_DOWN, 'dpdown'],
  [Usage.DPAD_LEFT, 'dpleft'],
  [Usage.DPAD_RIGHT, 'dpright'],
  [Usage.START, 'start'],
  [Usage.SELECT, 'back'],
  [Usage.CONSUMER_BACK, 'back'],
]);

function hasAxes({ axes }: Shape, ...usages: number[]): boolean {
  return usages.every((usage) => axes.includes(usage));
}

function numberedCount({ buttons }: Shape): number {
  return buttons.filter((usage) => Usage.pageOf(usage) === Usage.BUTTON_PAGE).length;
}

/** The layout of the DualShock 4, which every licensed PS4 and PS5 controller copies. */
function isPs4(shape: Shape): boolean {
  const count = numberedCount(shape);
  return (count === 14 || count === 15) && hasAxes(shape, Usage.Z, Usage.RZ, Usage.RX, Usage.RY);
}

function orderOf(shape: Shape): Order {
  const count = numberedCount(shape);
  if (count < 4) {
    return 'few';
  }
  if (count >= 15 && hasAxes(shape, Usage.ACCELERATOR, Usage.BRAKE)) {
    return 'android';
  }
  if (count === 10 && shape.hasHatFromOne && shape.axes.length === 0) {
    return 'xboxStick';
  }
  const isXbox = shape.hasHatFromOne || count === 10 || count === 11;
  return isXbox && hasAxes(shape, Usage.RX, Usage.RY, Usage.Z) ? 'xboxPad' : 'playstation';
}

function rightThumbstickOf(shape: Shape, order: Order): number[] | undefined {
  const zPair = [Usage.Z, Usage.RZ];
  const rPair = [Usage.RX, Usage.RY];
  const pairs = order === 'xboxPad' ? [rPair] : [zPair, rPair];
  return pairs.find((pair) => hasAxes(shape, ...pair));
}

/** Of an axis that is declared several times, the last is the one that is wired. */
function bindAxes(shape: Shape, targets: string[], usages: number[] = []): string[] {
  return usages
    .map((usage, at) => [targets[at], shape.axes.lastIndexOf(usage)] as const)
    .filter(([, index]) => index >= 0)
    .map(([target, index]) => `${target}:a${index}`);
}

function bindTriggers(shape: Shape, order: Order): string[] {
  const targets = ['lefttrigger', 'righttrigger'];
  if (hasAxes(shape, Usage.BRAKE, Usage.ACCELERATOR)) {
    return bindAxes(shape, targets, [Usage.BRAKE, Usage.ACCELERATOR]);
  }
  if (order !== 'xboxPad') {
    return isPs4(shape) ? bindAxes(shape, targets, [Usage.RX, Usage.RY]) : [];
  }
  if (hasAxes(shape, Usage.RZ)) {
    return bindAxes(shape, targets, [Usage.Z, Usage.RZ]);
  }
  const shared = shape.axes.lastIndexOf(Usage.Z);
  return [`lefttrigger:+a${shared}`, `righttrigger:-a${shared}`];
}

function bindButtons(shape: Shape, order: Order): string[] {
  const numbered = ORDERS[order].split(/\s+/).slice(0, numberedCount(shape));
  return shape.buttons
    .map((usage, index) => [numbered[index] ?? NAMED_BUTTONS.get(usage) ?? '-', index])
    .filter(([target]) => target !== '-')
    .map(([target, index]) => `${target}:b${index}`);
}

function bindAll(shape: Shape, order: Order, kind: DeviceKind): Binding[] {
  // A stick's spare axes are often unwired and float, so only a pad that has no other way uses them.
  const usesSpareAxes = kind === 'gamepad' || order === 'xboxPad';
  const pairs = [
    ...(shape.hatCount > 0 ? [HAT_BINDINGS] : []),
    ...bindAxes(shape, ['leftx', 'lefty'], [Usage.X, Usage.Y]),
    ...bindAxes(shape, ['rightx', 'righty'], rightThumbstickOf(shape, order)),
    ...(usesSpareAxes ? bindTriggers(shape, order) : []),
    ...bindButtons(shape, order),
  ];
  return parseBindings(pairs.join(','));
}

/** A mapping from nothing but the controls that a device declares. */
export function guessFromShape(shape: Shape): Guess {
  const order = orderOf(shape);
  const repeatsAxes = new Set(shape.axes).size < shape.axes.length;
  const isPad = rightThumbstickOf(shape, order) !== undefined && !repeatsAxes;
  const isXbox = order === 'xboxPad' || order === 'xboxStick' || order === 'android';
  const otherLabels = isPs4(shape) ? 'playstation' : 'numbered';
  return {
    kind: isPad ? 'gamepad' : 'arcadeStick',
    labels: isXbox ? 'xbox' : otherLabels,
    bindings: (kind) => bindAll(shape, order, kind),
  };
}
