import type {
  BUTTON_ACTIONS,
  IconName,
  JOYSTICK_DIRECTIONS,
  KICKS,
  PUNCHES,
  TRIGGERS,
} from './names.js';

// These describe version 4.1. A loaded layout has this form whatever version its file was.

export type { IconName };

export interface Reference {
  $ref: string;
}

/** The form in a file, where a value may be a `$ref`. */
export type Referring<Value> =
  Reference | (Value extends object ? { [Key in keyof Value]: Referring<Value[Key]> } : Value);

export type StateValue = string | number | boolean;
export type State = Readonly<Record<string, StateValue>>;

export type MagnitudeOutput = (typeof TRIGGERS)[number] | (typeof JOYSTICK_DIRECTIONS)[number];
export type ControllerAction = (typeof BUTTON_ACTIONS)[number] | MagnitudeOutput;

export interface LayerAction {
  type: 'layer';
  target: string;
}

export interface TurboAction {
  type: 'turbo';
  action: ControllerAction;
  /** Milliseconds for one press and one release. */
  interval: number;
}

export type Action = ControllerAction | LayerAction | TurboAction;
export type Actions = Action | Action[];

export interface SegmentedPull {
  type: 'segmented';
  items: Actions[];
}

export interface AxisMapping {
  input: 'axisXY' | 'axisZY' | 'axisX' | 'axisY' | 'axisUp' | 'axisDown' | 'axisLeft' | 'axisRight';
  output:
    | `${'leftJoystick' | 'rightJoystick' | 'relativeMouse'}${'' | 'X' | 'Y'}`
    | `relativeMouse${'Up' | 'Down' | 'Left' | 'Right'}`
    | MagnitudeOutput;
  /** The least output that is not 0, to cancel the game's own dead zone. */
  deadzone?: { threshold: number; radial?: boolean };
  sensitivity?: number;
  responseCurve?: { type: 'circular' | 'circular-inverse'; range: number[] };
}

/** `#rgb`, `#rgba`, `#rrggbb`, `#rrggbbaa` or `colors/name`. */
export type Color = string;

export interface ColorFill {
  type: 'color';
  value: Color;
  opacity?: number;
}

export interface AssetImage {
  type: 'asset';
  /** A file's name without `.png`, or `sheet/sprite`. */
  value: string;
  opacity?: number;
}

export interface IconImage {
  type: 'icon';
  value: IconName | ControllerAction;
  label?: { type?: 'action' | 'none' };
  opacity?: number;
}

export interface Stroke {
  type?: 'solid';
  color?: Color;
  opacity?: number;
}

export interface FaceStyle {
  opacity?: number;
  background?: ColorFill | AssetImage;
  faceImage?: IconImage | AssetImage;
}

export interface KnobStyle extends FaceStyle {
  stroke?: Stroke;
}

export interface ButtonStyle extends FaceStyle {
  /** One for all the segments, or one for each. */
  pullIndicator?: FaceStyle | (FaceStyle | null)[];
}

export interface JoystickStyle extends Omit<FaceStyle, 'faceImage'> {
  knob?: KnobStyle;
  outline?: { opacity?: number; stroke?: Stroke; indicator?: ColorFill };
}

export interface DirectionalPadStyle extends Omit<FaceStyle, 'faceImage'> {
  fill?: Color;
  stroke?: Stroke;
  gradient?: { color?: Color };
}

export interface ThrottleStyle {
  opacity?: number;
  knob?: KnobStyle;
  indicator?: Stroke;
  axisUp?: { stroke?: Stroke; cap?: ColorFill };
  axisDown?: { stroke?: Stroke; cap?: ColorFill };
}

export interface Styled<Style, States extends string = never> {
  /** False changes only the look. */
  enabled?: boolean;
  visible?: boolean;
  styles?: { [State in States | 'default' | 'idle' | 'activated' | 'disabled']?: Style };
}

export interface Button extends Styled<ButtonStyle, 'pulled' | 'toggled'> {
  type: 'button';
  action: Actions;
  pullAction?: Actions | SegmentedPull;
  toggle?: boolean;
}

export interface ArcadeButton extends Styled<FaceStyle> {
  action: Actions;
  toggle?: boolean;
}

export type ArcadeButtonName = (typeof PUNCHES)[number] | (typeof KICKS)[number];

export type ArcadeButtons = { type: 'arcadeButtons' } & {
  [Name in Exclude<ArcadeButtonName, `special${string}`>]: ArcadeButton;
} & { specialPunch?: ArcadeButton; specialKick?: ArcadeButton };

export interface Joystick extends Styled<JoystickStyle, 'moving'> {
  type: 'joystick';
  axis: AxisMapping | AxisMapping[];
  action?: Actions;
  actionThreshold?: number;
  expand?: boolean;
  relative?: boolean;
}

export interface DirectionalPad extends Styled<DirectionalPadStyle> {
  type: 'directionalPad';
  scale?: number;
  deadzone?: number;
  interaction?: { activationType?: 'exclusive' | 'allowNeighboring' };
}

export interface Touchpad extends Styled<FaceStyle, 'moving'> {
  type: 'touchpad';
  axis: AxisMapping | AxisMapping[];
  action?: Actions;
  renderAsButton?: boolean;
}

export interface Throttle
  extends Styled<ThrottleStyle, 'idleUp' | 'activatedUp' | 'activatedDown'> {
  type: 'throttle';
  axisUp: MagnitudeOutput;
  axisDown: MagnitudeOutput;
  relative?: boolean;
  sticky?: boolean;
}

export interface Sensor {
  type: 'gyroscope' | 'accelerometer';
  axis: AxisMapping | AxisMapping[];
  enabled?: boolean;
}

/** In a layer, it hides what is below. */
export interface Blank {
  type: 'blank';
}

export type Control = Button | ArcadeButtons | Joystick | DirectionalPad | Touchpad | Throttle;

/** `null` leaves the place as it is. */
export type Slot = Control | Blank | null;

export interface Wheel {
  inner?: Slot[];
  /** An array within it is a cluster, which takes two of the eight slots. */
  outer?: (Slot | Slot[])[];
}

export interface Layer {
  left?: Wheel;
  right?: Wheel;
  center?: Wheel;
  /** Only versions 1 and 2 have more than `right`. */
  upper?: { right?: Slot[]; left?: Slot[]; leftCenter?: Slot[]; rightCenter?: Slot[] };
  lower?: { center?: Slot; leftCenter?: Slot[]; rightCenter?: Slot[] };
  sensors?: (Sensor | Blank | null)[];
}

export interface LayoutContent extends Layer {
  layers?: Record<string, Layer>;
}

export interface Palettes {
  default?: Record<string, Color>;
  highContrast?: Record<string, Color>;
}

export interface LayoutFile {
  $schema?: string;
  content: Referring<LayoutContent>;
  definitions?: Record<string, unknown>;
  styles?: Referring<{ colors?: Palettes }>;
  /** Ignored. */
  orientation?: string;
}

export interface ContextFile {
  $schema?: string;
  state?: State;
  /** What `validateLayout` and `verify` try. It is not enforced at run time. */
  allowedStateValues?: Record<string, StateValue[] | Reference>;
  definitions?: Record<string, unknown>;
  styles?: Referring<{ colors?: Palettes }>;
}
