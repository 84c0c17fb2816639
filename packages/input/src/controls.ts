import { type ArcadeStickControl, GamepadButtons, type GamepadControl } from './buttons.js';

const { None: _none, ...buttons } = GamepadButtons;

/** Every device is read as this pad first. Its bits are a gamepad's, and two for the triggers. */
export const PAD: Record<GamepadControl, number> = {
  ...buttons,
  LeftTrigger: 1 << 18,
  RightTrigger: 1 << 19,
};

export const TRIGGERS = PAD.LeftTrigger | PAD.RightTrigger;

/** Where a stick's controls are on that pad: the usual layout of an eight-button panel. */
export const STICK: Record<ArcadeStickControl, number> = {
  StickUp: PAD.DPadUp,
  StickDown: PAD.DPadDown,
  StickLeft: PAD.DPadLeft,
  StickRight: PAD.DPadRight,
  Action1: PAD.A,
  Action2: PAD.B,
  Action3: PAD.X,
  Action4: PAD.Y,
  Action5: PAD.RightShoulder,
  Action6: PAD.RightTrigger,
  Special1: PAD.LeftShoulder,
  Special2: PAD.LeftTrigger,
  View: PAD.View,
  Menu: PAD.Menu,
};

// The pad's axes are kept in a Float64Array, since V8 boxes a fraction that is passed to a call.
export const LEFT_X = 0;
export const LEFT_Y = 1;
export const RIGHT_X = 2;
export const RIGHT_Y = 3;
export const LEFT_TRIGGER = 4;
export const RIGHT_TRIGGER = 5;
export const AXIS_COUNT = 6;

// An axis presses a button at the first and lets go at the second, so that jitter cannot chatter.
export const PRESS_POINT = 0.5;
export const RELEASE_POINT = 0.4;
