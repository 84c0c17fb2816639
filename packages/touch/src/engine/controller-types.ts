import type { Bundle } from '../bundle/types.js';
import type { Layout } from '../format/layout.js';
import type { ControllerAction, Sensor, State, StateValue } from '../format/types.js';
import type { PointerId } from './controls/control.js';
import type { Point, Screen } from './geometry.js';
import type { Motion } from './motion.js';
import type { TouchReading } from './output.js';
import type { ControlView } from './views.js';

/** A bundle brings all its layouts, and shows its default. */
export type Controls = Layout | Bundle;

/** A screen, and whether it wants high contrast. */
export interface Appearance extends Screen {
  highContrast?: boolean;
}

/** The options of `createTouchController`. */
export interface ControllerOptions extends Appearance {
  /** More layouts that `show` can name. */
  layouts?: Record<string, Layout>;
  /** For a bundle, such as `fr-CA`. Default: the neutral one. */
  language?: string;
  /** Milliseconds. Default: `performance.now`. */
  clock?: () => number;
}

/** New values by name, or Replace operations with paths such as `/name`. */
export type StateChanges = State | readonly { op?: 'replace'; path: string; value: StateValue }[];

/** Turns pointers and sensors into a gamepad's reading. It has no DOM. */
export interface TouchController {
  /** What is on the screen now. The array is replaced whenever that changes. */
  readonly controls: readonly ControlView[];
  /** The layers that are open, the top one last. */
  readonly layers: readonly string[];
  /** The sensors that the layout is using now. */
  readonly sensors: readonly Sensor['type'][];
  readonly layout: Layout;
  /** `undefined` for a layout that was not chosen by name. */
  readonly layoutName: string | undefined;
  readonly isShown: boolean;
  readonly state: State;

  /** Gives whether the touch is on a control. */
  pointerDown(id: PointerId, x: number, y: number): boolean;
  pointerMove(id: PointerId, x: number, y: number): void;
  /** Also for a touch that was cancelled. */
  pointerUp(id: PointerId): void;
  /** Lifts every finger, and lets go of toggles and sticky throttles. */
  releaseAll(): void;
  /** Degrees a second for a gyroscope. For an accelerometer, m/s² with gravity. */
  setMotion(sensor: Sensor['type'], motion: Motion): void;

  getCurrentReading(): TouchReading;
  /** Whether a control is giving this action. It is the only way to see `guide`. */
  isActive(action: ControllerAction): boolean;
  /** Whole steps since the last call, with right and down positive. The remainder is kept. */
  takeMouseMovement(): Point;

  /** All of it or, if it throws, none. */
  updateState(changes: StateChanges): void;
  /**
   * Shows a layout, after changing the state. Without one it shows the last. Gives `false`, and
   * changes nothing, for a name that is unknown. The case of a name does not matter.
   */
  show(layout?: string | Layout, changes?: StateChanges): boolean;
  hide(): void;
  /** Replaces what is given. If controls move, the fingers on them are let go. */
  configure(appearance: Partial<Appearance>): void;
  /** A colour of the layout's palette, such as `colors/system_actionColorA`, in hex. */
  color(name: string): string;
  /** After anything that can change the controls or the reading. Gives the function that stops it. */
  on(event: 'change', listener: () => void): () => void;
}
