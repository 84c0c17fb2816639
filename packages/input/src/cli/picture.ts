import { printable } from '@kit/internal';
import {
  GamepadButtons as Pad,
  RequiredUINavigationButtons,
  ArcadeStickButtons as Stick,
} from '../buttons.js';
import type { ArcadeStick, Device, Gamepad, RawReading } from '../types.js';
import { kindOf } from './output.js';

const TOP_ROW = [Stick.Action3, Stick.Action4, Stick.Action5, Stick.Special1];
const BOTTOM_ROW = [Stick.Action1, Stick.Action2, Stick.Action6, Stick.Special2];
const PAD_ROWS = [
  [Pad.X, Pad.Y, Pad.LeftShoulder, Pad.RightShoulder],
  [Pad.A, Pad.B, Pad.LeftThumbstick, Pad.RightThumbstick],
];
const CELL_WIDTH = 13;

function cell(label: string | undefined, isDown: number): string {
  return (label === undefined ? '' : `${isDown ? '●' : '○'} ${label}`).padEnd(CELL_WIDTH);
}

/** Three rows of three dots, with a ball where the direction points. */
function gate(x: number, y: number): string[] {
  return [1, 0, -1].map((row) =>
    [-1, 0, 1]
      .map((column) => (column === Math.round(x) && row === Math.round(y) ? '●' : '·'))
      .join(' '),
  );
}

function gateOfBits(buttons: number, [up, down, left, right]: number[]): string[] {
  const sign = (negative: number, positive: number): number =>
    Math.sign(buttons & positive) - Math.sign(buttons & negative);
  return gate(sign(left, right), sign(down, up));
}

function buttonRows(device: Device, buttons: number, rows: number[][]): string[] {
  const { navigation } = device;
  const { requiredButtons } = navigation.getCurrentReading();
  const { View, Menu } = RequiredUINavigationButtons;
  return [
    ...rows.map((row) => row.map((bit) => cell(device.getButtonLabel(bit), buttons & bit))),
    [View, Menu].map((bit) => cell(navigation.getRequiredButtonLabel(bit), requiredButtons & bit)),
  ].map((cells) => cells.join(''));
}

function sideBySide(...blocks: string[][]): string[] {
  return blocks[0].map((_, row) => `  ${blocks.map((block) => block[row]).join('    ')}`.trimEnd());
}

function stickPicture(stick: ArcadeStick, buttons: number): string[] {
  const directions = [Stick.StickUp, Stick.StickDown, Stick.StickLeft, Stick.StickRight];
  return sideBySide(
    gateOfBits(buttons, directions),
    buttonRows(stick, buttons, [TOP_ROW, BOTTOM_ROW]),
  );
}

function signed(value: number): string {
  return value.toFixed(2).padStart(5);
}

function padPicture(pad: Gamepad, buttons: number): string[] {
  const reading = pad.getCurrentReading();
  const side = (name: string, x: number, y: number, trigger: number): string => {
    const bar = '█'.repeat(Math.round(trigger * 10)).padEnd(10, '·');
    return `  ${name}  x ${signed(x)}  y ${signed(y)}  trigger ${bar}`;
  };
  const directions = [Pad.DPadUp, Pad.DPadDown, Pad.DPadLeft, Pad.DPadRight];
  return [
    ...sideBySide(gateOfBits(buttons, directions), buttonRows(pad, buttons, PAD_ROWS)),
    side('left ', reading.leftThumbstickX, reading.leftThumbstickY, reading.leftTrigger),
    side('right', reading.rightThumbstickX, reading.rightThumbstickY, reading.rightTrigger),
  ];
}

/** In the words that a profile's bindings use. */
function rawLine({ buttons, axes, hats }: RawReading): string {
  return [
    ...axes.map((value, index) => `a${index}${signed(value).padStart(6)}`),
    ...hats.flatMap((bits, index) => (bits ? [`h${index}.${bits}`] : [])),
    ...buttons.flatMap((value, index) => (value ? [`b${index}`] : [])),
  ].join('  ');
}

/** `buttons` may include a tap that has already ended, so that it shows for one frame. */
export function pictureOf(device: Device, buttons: number): string[] {
  return [
    `P${device.slot + 1}  ${printable(device.name)} (${kindOf(device)})`,
    ...(device.kind === 'arcadeStick'
      ? stickPicture(device, buttons)
      : padPicture(device, buttons)),
    `  raw  ${rawLine(device.getRawReading())}`.trimEnd(),
  ];
}
