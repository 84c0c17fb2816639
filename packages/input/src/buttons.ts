/** The bits of an arcade stick's `buttons`. All four sets have Windows.Gaming.Input's values. */
export const ArcadeStickButtons = Object.freeze({
  None: 0,
  StickUp: 1,
  StickDown: 2,
  StickLeft: 4,
  StickRight: 8,
  Action1: 16,
  Action2: 32,
  Action3: 64,
  Action4: 128,
  Action5: 256,
  Action6: 512,
  Special1: 1024,
  Special2: 2048,
});

/** The bits of a gamepad's `buttons`. A, B, X and Y are positions, as on an Xbox pad. */
export const GamepadButtons = Object.freeze({
  None: 0,
  Menu: 1,
  View: 2,
  A: 4,
  B: 8,
  X: 16,
  Y: 32,
  DPadUp: 64,
  DPadDown: 128,
  DPadLeft: 256,
  DPadRight: 512,
  LeftShoulder: 1024,
  RightShoulder: 2048,
  LeftThumbstick: 4096,
  RightThumbstick: 8192,
  Paddle1: 16384,
  Paddle2: 32768,
  Paddle3: 65536,
  Paddle4: 131072,
});

/** The commands that every device has. */
export const RequiredUINavigationButtons = Object.freeze({
  None: 0,
  Menu: 1,
  View: 2,
  Accept: 4,
  Cancel: 8,
  Up: 16,
  Down: 32,
  Left: 64,
  Right: 128,
});

/** The commands that only gamepads have. */
export const OptionalUINavigationButtons = Object.freeze({
  None: 0,
  Context1: 1,
  Context2: 2,
  Context3: 4,
  Context4: 8,
  PageUp: 16,
  PageDown: 32,
  PageLeft: 64,
  PageRight: 128,
  ScrollUp: 256,
  ScrollDown: 512,
  ScrollLeft: 1024,
  ScrollRight: 2048,
});

type NamesOf<Buttons> = Exclude<keyof Buttons, 'None'>;

/** What a stick has that can be pressed. */
export type ArcadeStickControl = NamesOf<typeof ArcadeStickButtons> | 'View' | 'Menu';

/** What a gamepad has that can be pressed. */
export type GamepadControl = NamesOf<typeof GamepadButtons> | 'LeftTrigger' | 'RightTrigger';

/** A menu command, such as `Accept` or `Down`. */
export type NavigationCommand =
  NamesOf<typeof RequiredUINavigationButtons> | NamesOf<typeof OptionalUINavigationButtons>;
