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

/** Stands for a value that is defined elsewhere in the layout or its context. */
export interface Reference {
  $ref: string;
}

/** The form in a file, where a value may be a `$ref`. */
export type Referring<Value> =
  Reference | (Value extends object ? { [Key in keyof Value]: Referring<Value[Key]> } : Value);

/** One value of a game's state. */
export type StateValue = string | number | boolean;
/** The values, by name, that a game sets and a layout refers to. */
export type State = Readonly<Record<string, StateValue>>;

/** A trigger, or one direction of a thumbstick. */
export type MagnitudeOutput = (typeof TRIGGERS)[number] | (typeof JOYSTICK_DIRECTIONS)[number];
/** A gamepad's button, trigger or direction, as a layout names it. */
export type ControllerAction = (typeof BUTTON_ACTIONS)[number] | MagnitudeOutput;

/** Shows a layer while its control is active. */
export interface LayerAction {
  type: 'layer';
  target: string;
}

/** Presses and releases an action again and again. */
export interface TurboAction {
  type: 'turbo';
  action: ControllerAction;
  /** Milliseconds for one press and one release. */
  interval: number;
}

/** One thing that a control does. */
export type Action = ControllerAction | LayerAction | TurboAction;
/** One action, or several at once. */
export type Actions = Action | Action[];

/** Actions that depend on the direction in which a button is pulled. */
export interface SegmentedPull {
  type: 'segmented';
  items: Actions[];
}

/** Sends a control's or sensor's movement to an output. */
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

/** A background of one colour. */
export interface ColorFill {
  type: 'color';
  value: Color;
  opacity?: number;
}

/** An image from the bundle. */
export interface AssetImage {
  type: 'asset';
  /** A file's name without `.png`, or `sheet/sprite`. */
  value: string;
  opacity?: number;
}

/** A built-in icon. */
export interface IconImage {
  type: 'icon';
  value: IconName | ControllerAction;
  label?: { type?: 'action' | 'none' };
  opacity?: number;
}

/** The look of a line. */
export interface Stroke {
  type?: 'solid';
  color?: Color;
  opacity?: number;
}

/** A control's background, and the image on it. */
export interface FaceStyle {
  opacity?: number;
  background?: ColorFill | AssetImage;
  faceImage?: IconImage | AssetImage;
}

/** The look of the part of a control that moves. */
export interface KnobStyle extends FaceStyle {
  stroke?: Stroke;
}

/** The look of a button in one state. */
export interface ButtonStyle extends FaceStyle {
  /** One for all the segments, or one for each. */
  pullIndicator?: FaceStyle | (FaceStyle | null)[];
}

/** The look of a joystick in one state. */
export interface JoystickStyle extends Omit<FaceStyle, 'faceImage'> {
  knob?: KnobStyle;
  outline?: { opacity?: number; stroke?: Stroke; indicator?: ColorFill };
}

/** The look of a directional pad in one state. */
export interface DirectionalPadStyle extends Omit<FaceStyle, 'faceImage'> {
  fill?: Color;
  stroke?: Stroke;
  gradient?: { color?: Color };
}

/** The look of a throttle in one state. */
export interface ThrottleStyle {
  opacity?: number;
  knob?: KnobStyle;
  indicator?: Stroke;
  axisUp?: { stroke?: Stroke; cap?: ColorFill };
  axisDown?: { stroke?: Stroke; cap?: ColorFill };
}

/** Whether a control works and shows, and its look in each state. */
export interface Styled<Style, States extends string = never> {
  /** False changes only the look. */
  enabled?: boolean;
  visible?: boolean;
  styles?: { [State in States | 'default' | 'idle' | 'activated' | 'disabled']?: Style };
}

/** A button, as a layout file has it. */
export interface Button extends Styled<ButtonStyle, 'pulled' | 'toggled'> {
  type: 'button';
  action: Actions;
  pullAction?: Actions | SegmentedPull;
  toggle?: boolean;
}

/** One button of an arcade group. */
export interface ArcadeButton extends Styled<FaceStyle> {
  action: Actions;
  toggle?: boolean;
}

/** A punch or a kick of an arcade group. */
export type ArcadeButtonName = (typeof PUNCHES)[number] | (typeof KICKS)[number];

/** Six or eight fighting-game buttons, as a layout file has them. */
export type ArcadeButtons = { type: 'arcadeButtons' } & {
  [Name in Exclude<ArcadeButtonName, `special${string}`>]: ArcadeButton;
} & { specialPunch?: ArcadeButton; specialKick?: ArcadeButton };

/** A joystick, as a layout file has it. */
export interface Joystick extends Styled<JoystickStyle, 'moving'> {
  type: 'joystick';
  axis: AxisMapping | AxisMapping[];
  action?: Actions;
  actionThreshold?: number;
  expand?: boolean;
  relative?: boolean;
}

/** A directional pad, as a layout file has it. */
export interface DirectionalPad extends Styled<DirectionalPadStyle> {
  type: 'directionalPad';
  scale?: number;
  deadzone?: number;
  interaction?: { activationType?: 'exclusive' | 'allowNeighboring' };
}

/** A surface to drag on, as a layout file has it. */
export interface Touchpad extends Styled<FaceStyle, 'moving'> {
  type: 'touchpad';
  axis: AxisMapping | AxisMapping[];
  action?: Actions;
  renderAsButton?: boolean;
}

/** A lever that moves up and down, as a layout file has it. */
export interface Throttle
  extends Styled<ThrottleStyle, 'idleUp' | 'activatedUp' | 'activatedDown'> {
  type: 'throttle';
  axisUp: MagnitudeOutput;
  axisDown: MagnitudeOutput;
  relative?: boolean;
  sticky?: boolean;
}

/** Sends the device's own movement to an output. */
export interface Sensor {
  type: 'gyroscope' | 'accelerometer';
  axis: AxisMapping | AxisMapping[];
  enabled?: boolean;
}

/** In a layer, it hides what is below. */
export interface Blank {
  type: 'blank';
}

/** Any control of a layout file. Its `type` tells which. */
export type Control = Button | ArcadeButtons | Joystick | DirectionalPad | Touchpad | Throttle;

/** `null` leaves the place as it is. */
export type Slot = Control | Blank | null;

/** The inner and outer slots around one thumb. */
export interface Wheel {
  inner?: Slot[];
  /** An array within it is a cluster, which takes two of the eight slots. */
  outer?: (Slot | Slot[])[];
}

/** The controls of each zone of the screen. */
export interface Layer {
  left?: Wheel;
  right?: Wheel;
  center?: Wheel;
  /** Only versions 1 and 2 have more than `right`. */
  upper?: { right?: Slot[]; left?: Slot[]; leftCenter?: Slot[]; rightCenter?: Slot[] };
  lower?: { center?: Slot; leftCenter?: Slot[]; rightCenter?: Slot[] };
  sensors?: (Sensor | Blank | null)[];
}

/** The controls that show at first, and the layers that can cover them. */
export interface LayoutContent extends Layer {
  layers?: Record<string, Layer>;
}

/** Colours by name, for ordinary and for high contrast. */
export interface Palettes {
  default?: Record<string, Color>;
  highContrast?: Record<string, Color>;
}

/** A whole layout file. */
export interface LayoutFile {
  $schema?: string;
  content: Referring<LayoutContent>;
  definitions?: Record<string, unknown>;
  styles?: Referring<{ colors?: Palettes }>;
  /** Ignored. */
  orientation?: string;
}

/** A whole context file: the state and definitions that layouts share. */
export interface ContextFile {
  $schema?: string;
  state?: State;
  /** What `validateLayout` and `verify` try. It is not enforced at run time. */
  allowedStateValues?: Record<string, StateValue[] | Reference>;
  definitions?: Record<string, unknown>;
  styles?: Referring<{ colors?: Palettes }>;
}
