import * as Usage from '../hid/usages.js';
import { parseBindings } from '../mapping/bindings.js';
import { type Guess, guessFromShape, HAT_BINDINGS } from '../mapping/guess.js';
import { styleOfVendor } from '../mapping/labels.js';
import { readBitmap } from './sysfs.js';

// Event codes, from linux/input-event-codes.h.
const BTN_MISC = 0x100;
const BTN_JOYSTICK = 0x120;
const BTN_SOUTH = 0x130;
const BTN_C = 0x132;
const BTN_DIGI = 0x140;
const BTN_DPAD_UP = 0x220;
const BTN_TRIGGER_HAPPY = 0x2c0;
const ABS_HAT0X = 0x10;
const ABS_HAT3Y = 0x17;

const AXIS_USAGES = [
  ...[Usage.X, Usage.Y, Usage.Z, Usage.RX, Usage.RY, Usage.RZ],
  ...[Usage.THROTTLE, Usage.RUDDER, Usage.WHEEL, Usage.ACCELERATOR, Usage.BRAKE],
];

// From BTN_SOUTH on. xpad has X and Y by their labels, and Sony's and Nintendo's drivers swap them.
const FACE_BUTTONS = `a b - x y - leftshoulder rightshoulder lefttrigger righttrigger back start -
  leftstick rightstick`.split(/\s+/);
const SWAPPED: Record<string, string> = { x: 'y', y: 'x' };
const NAMED_AXES = ['leftx', 'lefty', 'lefttrigger', 'rightx', 'righty', 'righttrigger'];
const DPAD_BUTTONS = ['dpup', 'dpdown', 'dpleft', 'dpright'];
/** How xpad sends the stick of many arcade sticks, and the pad of wireless controllers. */
const XPAD_DPAD = ['dpleft', 'dpright', 'dpup', 'dpdown'];

/** The event code behind each of a joystick's numbered controls. */
export interface JoydevLayout {
  buttons: number[];
  /** With the hats, which are two axes each. */
  axes: number[];
}

/** joydev numbers the controls in a fixed order, so sysfs can stand in for its ioctls. */
export function readLayout(folder: string): JoydevLayout {
  const keys = readBitmap(`${folder}/capabilities/key`);
  return {
    buttons: [
      ...keys.filter((code) => code >= BTN_JOYSTICK),
      ...keys.filter((code) => code >= BTN_MISC && code < BTN_JOYSTICK),
    ],
    axes: readBitmap(`${folder}/capabilities/abs`),
  };
}

/** Motion sensors, tablets and some mice get a joystick node too. */
export function hasGameButtons({ buttons }: JoydevLayout): boolean {
  return buttons.some(
    (code) => (code >= BTN_JOYSTICK && code < BTN_DIGI) || code >= BTN_TRIGGER_HAPPY,
  );
}

export function isHatAxis(code: number): boolean {
  return code >= ABS_HAT0X && code <= ABS_HAT3Y;
}

/** The pairs of codes that the device has of ABS_HAT0X to ABS_HAT3Y. */
export function hatsOf({ axes }: JoydevLayout): number[] {
  return [...new Set(axes.filter(isHatAxis).map((code) => code >> 1))];
}

function bindByCode(layout: JoydevLayout, vendorId: number): string[] {
  const isSwapped = ['playstation', 'nintendo'].includes(styleOfVendor(vendorId) ?? '');
  const hasHat = hatsOf(layout).length > 0;
  function targetOf(code: number): string | undefined {
    const face = FACE_BUTTONS[code - BTN_SOUTH];
    const asDpad = hasHat ? undefined : XPAD_DPAD[code - BTN_TRIGGER_HAPPY];
    return (isSwapped && SWAPPED[face]) || face || DPAD_BUTTONS[code - BTN_DPAD_UP] || asDpad;
  }
  const axes = layout.axes.filter((code) => !isHatAxis(code));
  return [
    HAT_BINDINGS,
    ...axes.map((code, index) => `${NAMED_AXES[code] ?? '-'}:a${index}`),
    ...layout.buttons.map((code, index) => `${targetOf(code) ?? '-'}:b${index}`),
  ].filter((pair) => !pair.startsWith('-'));
}

export function guessFromCodes(layout: JoydevLayout, vendorId: number): Guess {
  const { buttons } = layout;
  const axes = layout.axes.filter((code) => !isHatAxis(code));
  const generic = guessFromShape({
    buttons: buttons.map((_, index) => Usage.button(index + 1)),
    axes: axes.map((code) => AXIS_USAGES[code] ?? 0),
    hatCount: hatsOf(layout).length,
  });
  // The generic HID driver hands out codes in a row, so only a gap shows that they mean something.
  if (!buttons.includes(BTN_SOUTH) || buttons.includes(BTN_C)) {
    return generic;
  }
  const bindings = parseBindings(bindByCode(layout, vendorId).join(','));
  const hasTriggerAxes = axes.includes(NAMED_AXES.indexOf('lefttrigger'));
  // xpad presents a stick as a pad whose triggers are buttons. Of real pads, only Nintendo's are so.
  const isPad =
    generic.kind === 'gamepad' && (hasTriggerAxes || styleOfVendor(vendorId) === 'nintendo');
  return { kind: isPad ? 'gamepad' : 'arcadeStick', labels: 'xbox', bindings: () => bindings };
}
