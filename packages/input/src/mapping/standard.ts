import { PAD } from '../controls.js';
import type { GamepadReading } from '../types.js';
import { type Binding, parseBindings } from './bindings.js';
import { RawState } from './raw.js';

/** The Gamepad API's standard layout, which every back end uses whose controls have names. */
const STANDARD = `a:b0, b:b1, x:b2, y:b3, leftshoulder:b4, rightshoulder:b5,
  lefttrigger:b6, righttrigger:b7, back:b8, start:b9, leftstick:b10, rightstick:b11,
  dpup:b12, dpdown:b13, dpleft:b14, dpright:b15, leftx:a0, lefty:a1, rightx:a2, righty:a3`;

const PADDLES = 'paddle1:b17, paddle3:b18, paddle2:b19, paddle4:b20';
const HOME = 0;

/** The pad's bit for each raw button. */
const BUTTONS = [
  ...[PAD.A, PAD.B, PAD.X, PAD.Y, PAD.LeftShoulder, PAD.RightShoulder],
  ...[PAD.LeftTrigger, PAD.RightTrigger, PAD.View, PAD.Menu],
  ...[PAD.LeftThumbstick, PAD.RightThumbstick],
  ...[PAD.DPadUp, PAD.DPadDown, PAD.DPadLeft, PAD.DPadRight, HOME],
  ...[PAD.Paddle1, PAD.Paddle2, PAD.Paddle3, PAD.Paddle4],
];
const LEFT_TRIGGER_BUTTON = BUTTONS.indexOf(PAD.LeftTrigger);
const RIGHT_TRIGGER_BUTTON = BUTTONS.indexOf(PAD.RightTrigger);

export function standardBindings(hasPaddles = false): Binding[] {
  return parseBindings(hasPaddles ? `${STANDARD}, ${PADDLES}` : STANDARD);
}

export function standardState(): RawState {
  return new RawState(BUTTONS.length, 4, 0);
}

export function writeStandardButtons(raw: RawState, padButtons: number): void {
  for (let index = 0; index < BUTTONS.length; index++) {
    raw.buttons[index] = padButtons & BUTTONS[index] ? 1 : 0;
  }
}

export function writeStandardReading(raw: RawState, reading: Partial<GamepadReading>): void {
  writeStandardButtons(raw, reading.buttons ?? 0);
  raw.buttons[LEFT_TRIGGER_BUTTON] = reading.leftTrigger ?? 0;
  raw.buttons[RIGHT_TRIGGER_BUTTON] = reading.rightTrigger ?? 0;
  raw.axes[0] = reading.leftThumbstickX ?? 0;
  raw.axes[1] = -(reading.leftThumbstickY ?? 0);
  raw.axes[2] = reading.rightThumbstickX ?? 0;
  raw.axes[3] = -(reading.rightThumbstickY ?? 0);
}
