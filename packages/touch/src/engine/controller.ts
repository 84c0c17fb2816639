import { aBoolean, aFunction, anObject, aString, Emitter, oneOf, type Rule } from '@kit/internal';
import { aFactor, aLength, aNumber, checkArgument, checkOptions } from '../errors.js';
import type { Layout } from '../format/layout.js';
import type { ControllerAction, Sensor, State } from '../format/types.js';
import type {
  Appearance,
  ControllerOptions,
  Controls,
  StateChanges,
  TouchController,
} from './controller-types.js';
import type { PointerId } from './controls/control.js';
import { Geometry, type Point } from './geometry.js';
import { Library } from './library.js';
import { type Motion, MotionState } from './motion.js';
import { Output, type TouchReading } from './output.js';
import { Surface } from './surface.js';
import { Theme } from './theme.js';
import type { ControlView } from './views.js';

const APPEARANCE_RULES: Record<keyof Appearance, Rule> = {
  width: aLength,
  height: aLength,
  scale: aFactor,
  safeArea: anObject,
  wheels: anObject,
  highContrast: aBoolean,
};

export const CONTROLLER_RULES: Record<keyof ControllerOptions, Rule> = {
  ...APPEARANCE_RULES,
  layouts: anObject,
  language: aString,
  clock: aFunction,
};

/** A copy of what is given, once its inner objects are checked. */
function copyAppearance(options: Partial<Appearance>): Partial<Appearance> {
  const { safeArea = {}, wheels = {} } = options;
  checkOptions('safeArea', safeArea, {
    top: aLength,
    right: aLength,
    bottom: aLength,
    left: aLength,
  });
  checkOptions('wheels', wheels, { left: anObject, center: anObject, right: anObject });
  for (const [name, wheel = {}] of Object.entries(wheels)) {
    checkOptions(`wheels.${name}`, wheel, {
      x: aNumber,
      y: aNumber,
      scale: aFactor,
      rotation: aNumber,
    });
  }
  const given = Object.entries(options).filter(
    ([name, value]) => name in APPEARANCE_RULES && value !== undefined,
  );
  return JSON.parse(JSON.stringify(Object.fromEntries(given)));
}

function pointOf(x: number, y: number): Point {
  checkArgument('x', x, aNumber);
  checkArgument('y', y, aNumber);
  return { x, y };
}

export class Controller implements TouchController {
  readonly #events = new Emitter<{ change: undefined }>();
  readonly #motion = new MotionState();
  /** Only its mouse is used: the movement that has not been taken. */
  readonly #mouse = new Output();
  readonly #clock: () => number;
  #appearance: Appearance;
  #library: Library;
  /** `undefined` while hidden. */
  #surface: Surface | undefined;
  #theme: Theme | undefined;
  #views: readonly ControlView[] | undefined;
  #time: number;

  constructor(controls: Controls, options: ControllerOptions) {
    checkOptions('createTouchController', options, CONTROLLER_RULES);
    checkArgument('width', options.width, aLength);
    checkArgument('height', options.height, aLength);
    this.#appearance = copyAppearance(options) as Appearance;
    this.#clock = options.clock ?? (() => performance.now());
    this.#time = this.#clock();
    this.#library = Library.of(controls, options.layouts ?? {}, options.language);
    this.#surface = this.#newSurface();
  }

  get controls(): readonly ControlView[] {
    this.#views ??= this.#surface?.shown.map((control) => control.view(this.#currentTheme())) ?? [];
    return this.#views;
  }

  get layers(): readonly string[] {
    return [...(this.#surface?.layers ?? [])];
  }

  get sensors(): readonly Sensor['type'][] {
    return [...new Set(this.#surface?.sensors.map(({ type }) => type))];
  }

  get layout(): Layout {
    return this.#library.current;
  }

  get layoutName(): string | undefined {
    return this.#library.currentName;
  }

  get isShown(): boolean {
    return this.#surface !== undefined;
  }

  get state(): State {
    return this.#library.state;
  }

  pointerDown(id: PointerId, x: number, y: number): boolean {
    const isOnControl = this.#surface?.down(id, pointOf(x, y), this.#advance()) ?? false;
    this.#changed();
    return isOnControl;
  }

  pointerMove(id: PointerId, x: number, y: number): void {
    if (this.#surface?.move(id, pointOf(x, y), this.#advance())) {
      this.#changed();
    }
  }

  pointerUp(id: PointerId): void {
    if (this.#surface?.up(id, this.#advance())) {
      this.#changed();
    }
  }

  releaseAll(): void {
    this.#surface?.releaseAll(this.#advance());
    this.#motion.reset();
    this.#changed();
  }

  setMotion(sensor: Sensor['type'], motion: Motion): void {
    checkArgument('the sensor', sensor, oneOf(['gyroscope', 'accelerometer']));
    for (const axis of ['x', 'y', 'z'] as const) {
      checkArgument(axis, motion?.[axis], aNumber);
    }
    this.#motion.set(sensor, { x: motion.x, y: motion.y, z: motion.z }, this.#advance());
  }

  getCurrentReading(): TouchReading {
    const now = this.#advance();
    return this.#outputAt(now).toReading(now);
  }

  isActive(action: ControllerAction): boolean {
    return this.#outputAt(this.#advance()).pressed.has(action);
  }

  takeMouseMovement(): Point {
    this.#advance();
    const { mouse } = this.#mouse;
    // Sums of fractions fall a hair short of the whole number that they make.
    const whole = (value: number): number => Math.trunc(value + Math.sign(value) * 1e-9) + 0;
    const taken = { x: whole(mouse.x), y: whole(mouse.y) };
    this.#mouse.add('relativeMouse', { x: -taken.x, y: -taken.y });
    return taken;
  }

  updateState(changes: StateChanges): void {
    this.#library = this.#library.changed(changes);
    this.#surface?.restate(this.layout, this.#advance());
    this.#theme = undefined;
    this.#changed();
  }

  show(layout?: string | Layout, changes: StateChanges = {}): boolean {
    const chosen = layout === undefined ? this.#library : this.#library.showing(layout);
    if (!chosen) {
      return false;
    }
    const isSame = chosen.current.content === this.layout.content;
    this.#library = chosen.changed(changes);
    const now = this.#advance();
    if (isSame && this.#surface) {
      this.#surface.restate(this.layout, now);
    } else {
      this.#surface = this.#newSurface();
    }
    this.#theme = undefined;
    this.#changed();
    return true;
  }

  hide(): void {
    this.#advance();
    this.#surface = undefined;
    this.#motion.reset();
    this.#changed();
  }

  configure(appearance: Partial<Appearance>): void {
    checkOptions('configure', appearance, APPEARANCE_RULES);
    const screenOf = (all: Appearance): string =>
      JSON.stringify({ ...all, highContrast: undefined });
    const before = screenOf(this.#appearance);
    this.#appearance = { ...this.#appearance, ...copyAppearance(appearance) };
    if (screenOf(this.#appearance) !== before) {
      this.#surface?.resize(new Geometry(this.#appearance), this.#advance());
    }
    this.#theme = undefined;
    this.#changed();
  }

  color(name: string): string {
    return this.#currentTheme().color(name);
  }

  on(event: 'change', listener: () => void): () => void {
    checkArgument('the event', event, oneOf(['change']));
    checkArgument('the listener', listener, aFunction);
    return this.#events.on(event, () => listener());
  }

  #newSurface(): Surface {
    return new Surface(this.layout, new Geometry(this.#appearance), this.#mouse);
  }

  #currentTheme(): Theme {
    this.#theme ??= new Theme(this.layout.colors, this.#appearance.highContrast ?? false);
    return this.#theme;
  }

  /** Moves the mouse by what held it until now. Every change is made after this. */
  #advance(): number {
    const now = Math.max(this.#clock(), this.#time);
    this.#surface?.drift(now - this.#time);
    for (const sensor of this.#surface?.sensors ?? []) {
      this.#motion.drift(sensor, this.#mouse, this.#time, now);
    }
    this.#time = now;
    return now;
  }

  #outputAt(now: number): Output {
    const output = new Output();
    this.#surface?.read(output, now);
    for (const sensor of this.#surface?.sensors ?? []) {
      this.#motion.deflect(sensor, output, now);
    }
    return output;
  }

  #changed(): void {
    this.#views = undefined;
    this.#events.emit('change', undefined);
  }
}

/** A touch controller with no DOM: give it pointers in pixels, and take readings. */
export function createTouchController(
  controls: Controls,
  options: ControllerOptions,
): TouchController {
  return new Controller(controls, options);
}
