import type {
  Action,
  ArcadeButtonName,
  ButtonStyle,
  DirectionalPadStyle,
  FaceStyle,
  JoystickStyle,
  ThrottleStyle,
} from '../format/types.js';
import type { Circle, Point } from './geometry.js';

/** A control as it is now: all that a renderer needs. Lengths are in pixels. */
export interface ViewBase<Style, State extends string = never> extends Circle {
  /** Where it is in the layout. */
  pointer: string;
  /** Pixels a dp. */
  scale: number;
  /** Where a touch can mean it. This is larger than its art. */
  area: Circle;
  state: State | 'idle' | 'activated' | 'disabled';
  /** The state's style, over the default one, over the built-in one. Every colour is hex. */
  style: Style;
  /** Those that it gives when it acts. */
  actions: Action[];
}

/** A button as it is now, for drawing. */
export interface ButtonView
  extends ViewBase<Omit<ButtonStyle, 'pullIndicator'>, 'pulled' | 'toggled'> {
  type: 'button';
  /** For a toggle, whether it is on. */
  isLatched: boolean | undefined;
  /** The segments of its pull, clockwise from the top. */
  segments: { actions: Action[]; isPulled: boolean; style: FaceStyle }[];
}

/** A group of arcade buttons as it is now, for drawing. */
export interface ArcadeButtonsView extends ViewBase<object> {
  type: 'arcadeButtons';
  buttons: (ButtonView & { name: ArcadeButtonName })[];
  /** The two dots that press a whole row. */
  rows: (Circle & { name: 'allPunches' | 'allKicks'; isPressed: boolean })[];
}

/** A joystick as it is now, for drawing. */
export interface JoystickView extends ViewBase<JoystickStyle, 'moving'> {
  type: 'joystick';
  /** Where the finger's travel is measured from. */
  origin: Point;
  travel: number;
  /** From -1 to 1, with right and down positive. */
  deflection: Point;
  /** The names of what its axes drive. */
  outputs: string[];
}

/** A directional pad as it is now, for drawing. */
export interface DirectionalPadView extends ViewBase<DirectionalPadStyle> {
  type: 'directionalPad';
  /** Each is -1, 0 or 1, with right and down positive. */
  direction: Point;
}

/** A touchpad as it is now, for drawing. */
export interface TouchpadView extends ViewBase<FaceStyle, 'moving'> {
  type: 'touchpad';
  isButton: boolean;
  outputs: string[];
}

/** A throttle as it is now, for drawing. */
export interface ThrottleView
  extends ViewBase<ThrottleStyle, 'idleUp' | 'activatedUp' | 'activatedDown'> {
  type: 'throttle';
  travel: number;
  /** From -1 to 1, with up positive. */
  value: number;
  outputs: string[];
}

/** Any control on the screen. Its `type` tells which. */
export type ControlView =
  ButtonView | ArcadeButtonsView | JoystickView | DirectionalPadView | TouchpadView | ThrottleView;
