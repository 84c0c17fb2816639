import { KICKS, PUNCHES } from '../../format/names.js';
import type { Action, ArcadeButton, ArcadeButtonName, ArcadeButtons } from '../../format/types.js';
import { CONTROL_RADIUS, distance, INNER_RADIUS, type Place, type Point } from '../geometry.js';
import type { Theme } from '../theme.js';
import type { ArcadeButtonsView } from '../views.js';
import { allowedBy, faceStyle, Switch } from './button.js';
import { LiveControl, listOf } from './control.js';

type RowName = 'allPunches' | 'allKicks';

const OFFSETS: Record<ArcadeButtonName | RowName, [x: number, y: number]> = {
  lightPunch: [-66, 3],
  mediumPunch: [-12, -29],
  heavyPunch: [49, -45],
  specialPunch: [111, -47],
  lightKick: [-43, 60],
  mediumKick: [12, 28],
  heavyKick: [72, 11],
  specialKick: [134, 11],
  allPunches: [-68, -68],
  allKicks: [75, 75],
};
const ROWS = { allPunches: PUNCHES, allKicks: KICKS };
const ROW_NAMES = Object.keys(ROWS) as RowName[];

/** With a fourth column the whole panel moves left, to stay on the screen. */
const EIGHT_SHIFT = -30;
const BUTTON_REACH = 46;
const DOT_REACH = 24;
/** A touch that is this nearly as close to a second button presses both. */
const BETWEEN = 16;
const PANEL_RADIUS = 160;

export class LiveArcadeButtons extends LiveControl<ArcadeButtons> {
  readonly #switches = new Map([...PUNCHES, ...KICKS].map((name) => [name, new Switch()]));

  override get hasRoom(): boolean {
    return true;
  }

  override get isLatched(): boolean {
    return this.#buttons().some(({ spec, own }) => own.isLatched(spec));
  }

  override get area(): Place['area'] {
    const { x, y, scale } = this.place;
    return { x, y, radius: PANEL_RADIUS * scale, core: 0 };
  }

  override gapTo(point: Point): number | undefined {
    const at = this.toLocal(point);
    const gaps = this.#targetsAt(at).map(
      (name) => distance(at, this.#offsetOf(name)) - CONTROL_RADIUS,
    );
    return gaps.length > 0 ? gaps[0] * this.place.scale : undefined;
  }

  override onFingers(): void {
    const touched = this.#touched().flatMap((name) =>
      name in ROWS ? ROWS[name as RowName] : [name],
    );
    for (const { name, spec, own } of this.#buttons()) {
      own.touch(touched.includes(name), spec);
    }
  }

  override unlatch(): void {
    for (const own of this.#switches.values()) {
      own.unlatch();
      own.isTouched = false;
    }
  }

  activeActions(): Action[] {
    const on = this.#buttons().filter(({ spec, own }) => own.isOn(spec));
    return on.flatMap(({ spec }) => allowedBy(spec, listOf(spec.action)));
  }

  view(theme: Theme): ArcadeButtonsView {
    const outline = this.outline(INNER_RADIUS);
    const { scale } = outline;
    const circleOf = (
      name: ArcadeButtonName | RowName,
      radius: number,
    ): Point & { radius: number } => {
      const { x, y } = this.#offsetOf(name);
      return { x: outline.x + x * scale, y: outline.y + y * scale, radius: radius * scale };
    };
    const buttons = this.#buttons().map(({ name, spec, own }) => {
      const actions = listOf(spec.action);
      const state = own.stateOf(spec);
      return {
        type: 'button' as const,
        name,
        pointer: `${this.pointer}/${name}`,
        ...circleOf(name, CONTROL_RADIUS),
        scale,
        area: circleOf(name, BUTTON_REACH),
        state,
        style: faceStyle(theme, spec.styles, actions, state),
        actions,
        isLatched: spec.toggle ? own.isLatched(spec) : undefined,
        segments: [],
      };
    });
    const touched = this.#touched();
    return {
      type: 'arcadeButtons',
      ...outline,
      state: touched.length > 0 ? 'activated' : 'idle',
      style: {},
      actions: [],
      buttons,
      rows: ROW_NAMES.map((name) => ({
        name,
        ...circleOf(name, DOT_REACH),
        isPressed: touched.includes(name),
      })),
    };
  }

  #buttons(): { name: ArcadeButtonName; spec: ArcadeButton; own: Switch }[] {
    return [...this.#switches].flatMap(([name, own]) => {
      const spec = this.spec[name];
      return spec && spec.visible !== false ? [{ name, spec, own }] : [];
    });
  }

  #offsetOf(name: ArcadeButtonName | RowName): Point {
    const [x, y] = OFFSETS[name];
    return { x: x + (this.spec.specialPunch || this.spec.specialKick ? EIGHT_SHIFT : 0), y };
  }

  #touched(): (ArcadeButtonName | RowName)[] {
    return [...this.fingers].flatMap(({ at }) => this.#targetsAt(at));
  }

  /** A dot, one button, or two with the nearer first. */
  #targetsAt(at: Point): (ArcadeButtonName | RowName)[] {
    const away = (name: ArcadeButtonName | RowName): number => distance(at, this.#offsetOf(name));
    const dots = ROW_NAMES.filter((name) => away(name) <= DOT_REACH);
    const near = this.#buttons()
      .map(({ name }) => name)
      .filter((name) => away(name) <= BUTTON_REACH)
      .sort((a, b) => away(a) - away(b));
    return dots.length > 0
      ? dots
      : near.slice(0, 2).filter((name) => away(name) - away(near[0]) < BETWEEN);
  }
}
