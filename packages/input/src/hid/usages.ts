// A usage here is one number: its page in the upper 16 bits, and its id in the lower.

export const KEYBOARD_PAGE = 0x07;
export const BUTTON_PAGE = 0x09;
export const CONSUMER_PAGE = 0x0c;
export const FIRST_VENDOR_PAGE = 0xff00;

export const JOYSTICK = 0x1_0004;
export const GAMEPAD = 0x1_0005;
export const KEYBOARD = 0x1_0006;

export const X = 0x1_0030;
export const Y = 0x1_0031;
export const Z = 0x1_0032;
export const RX = 0x1_0033;
export const RY = 0x1_0034;
export const RZ = 0x1_0035;
export const WHEEL = 0x1_0038;
export const HAT = 0x1_0039;
export const START = 0x1_003d;
export const SELECT = 0x1_003e;
export const MAIN_MENU = 0x1_0085;
export const DPAD_UP = 0x1_0090;
export const DPAD_DOWN = 0x1_0091;
export const DPAD_RIGHT = 0x1_0092;
export const DPAD_LEFT = 0x1_0093;

export const RUDDER = 0x2_00ba;
export const THROTTLE = 0x2_00bb;
export const ACCELERATOR = 0x2_00c4;
export const BRAKE = 0x2_00c5;

export const CONSUMER_BACK = 0xc_0224;

export function usageOf(page: number, id: number): number {
  return page * 0x1_0000 + id;
}

export function pageOf(usage: number): number {
  return usage >>> 16;
}

export function idOf(usage: number): number {
  return usage & 0xffff;
}

export function button(number: number): number {
  return usageOf(BUTTON_PAGE, number);
}

export function isController(usage: number): boolean {
  return usage === JOYSTICK || usage === GAMEPAD;
}

export function isAxis(usage: number): boolean {
  return (usage >= X && usage <= WHEEL) || [RUDDER, THROTTLE, ACCELERATOR, BRAKE].includes(usage);
}

export function isButton(usage: number): boolean {
  if (pageOf(usage) === BUTTON_PAGE || pageOf(usage) === CONSUMER_PAGE) {
    return idOf(usage) !== 0;
  }
  return (usage >= DPAD_UP && usage <= DPAD_LEFT) || [START, SELECT, MAIN_MENU].includes(usage);
}
