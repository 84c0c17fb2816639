import type {
  Action,
  ArcadeButton,
  Button,
  ButtonStyle,
  FaceStyle,
  SegmentedPull,
} from '../../format/types.js';
import { CONTROL_RADIUS, distance, sectorOf } from '../geometry.js';
import { actionColorOf, fill, letterOf, type Theme } from '../theme.js';
import type { ButtonView } from '../views.js';
import { LiveControl, listOf } from './control.js';

/** A button's being down, and for a toggle the latch that each press flips. */
export class Switch {
  isTouched = false;
  #isLatched = false;

  touch(isTouched: boolean, { toggle }: ArcadeButton): void {
    if (isTouched && !this.isTouched && toggle) {
      this.#isLatched = !this.#isLatched;
    }
    this.isTouched = isTouched;
  }

  unlatch(): void {
    this.#isLatched = false;
  }

  isLatched({ toggle }: ArcadeButton): boolean {
    return this.#isLatched && toggle === true;
  }

  isOn(spec: ArcadeButton): boolean {
    return spec.toggle ? this.#isLatched : this.isTouched;
  }

  stateOf(spec: ArcadeButton): ButtonView['state'] {
    if (spec.enabled === false) {
      return 'disabled';
    }
    if (this.isTouched) {
      return 'activated';
    }
    return this.isLatched(spec) ? 'toggled' : 'idle';
  }
}

/** A disabled button still acts, but opens no layer. */
export function allowedBy({ enabled }: ArcadeButton, actions: Action[]): Action[] {
  return actions.filter(
    (action) => enabled !== false || typeof action === 'string' || action.type !== 'layer',
  );
}

/** The default style's background shows only while the button is in use. */
export function faceStyle(
  theme: Theme,
  styles: Button['styles'],
  actions: Action[],
  state: string,
): FaceStyle {
  const isAtRest = state === 'idle' || state === 'disabled';
  const strength =
    (letterOf(actions) || theme.isHighContrast ? 1 : 0.35) * (state === 'toggled' ? 0.6 : 1);
  const builtIn: ButtonStyle = isAtRest
    ? {}
    : { background: fill(actionColorOf(actions), strength) };
  const own = {
    ...styles,
    default: { ...styles?.default, ...(isAtRest && { background: undefined }) },
  };
  const { pullIndicator: _indicator, ...style } = theme.style(builtIn, own, state);
  return style;
}

function segmentsOf({ pullAction }: Button): Action[][] {
  const { items } = (pullAction ?? {}) as Partial<SegmentedPull>;
  return (items ?? (pullAction ? [pullAction as Action] : [])).map(listOf);
}

export class LiveButton extends LiveControl<Button> {
  readonly #switch = new Switch();

  /** A finger can slide between such buttons. Any other keeps its finger. */
  get isPlain(): boolean {
    const { toggle, pullAction, action } = this.spec;
    const opensLayer = listOf(action).some(
      (one) => typeof one !== 'string' && one.type === 'layer',
    );
    return !toggle && !pullAction && !opensLayer;
  }

  override get isLatched(): boolean {
    return this.#switch.isLatched(this.spec);
  }

  override get hasRoom(): boolean {
    return true;
  }

  override onFingers(): void {
    this.#switch.touch(this.fingers.size > 0, this.spec);
  }

  override unlatch(): void {
    this.#switch.unlatch();
  }

  activeActions(): Action[] {
    const main = this.#switch.isOn(this.spec) ? listOf(this.spec.action) : [];
    return allowedBy(this.spec, [...main, ...(segmentsOf(this.spec)[this.#pulledSegment()] ?? [])]);
  }

  view(theme: Theme): ButtonView {
    const { spec } = this;
    const actions = listOf(spec.action);
    const pulled = spec.enabled === false ? -1 : this.#pulledSegment();
    const unpulled = this.#switch.stateOf(spec);
    const state = pulled < 0 ? unpulled : 'pulled';
    return {
      type: 'button',
      ...this.outline(Math.min(CONTROL_RADIUS, this.place.socket)),
      state,
      style: faceStyle(theme, spec.styles, actions, state),
      actions,
      isLatched: spec.toggle ? this.isLatched : undefined,
      segments: segmentsOf(spec).map((own, index) => ({
        actions: own,
        isPulled: index === pulled,
        style: this.#segmentStyle(theme, index, index === pulled ? state : unpulled, own),
      })),
    };
  }

  /** -1 until the finger has gone as far as from a button's centre to its edge. */
  #pulledSegment(): number {
    const { finger } = this;
    const count = segmentsOf(this.spec).length;
    if (!finger || count === 0 || distance(finger.at, finger.start) <= CONTROL_RADIUS) {
      return -1;
    }
    return sectorOf({ x: finger.at.x - finger.start.x, y: finger.at.y - finger.start.y }, count);
  }

  #segmentStyle(
    theme: Theme,
    index: number,
    state: ButtonView['state'],
    actions: Action[],
  ): FaceStyle {
    const indicatorIn = (name: ButtonView['state'] | 'default'): FaceStyle | null | undefined => {
      const indicator = this.spec.styles?.[name]?.pullIndicator;
      return Array.isArray(indicator) ? indicator[index] : indicator;
    };
    const background = fill(actionColorOf(actions), state === 'pulled' ? 0.9 : 0.3);
    return theme.combine<FaceStyle>({ background }, indicatorIn('default'), indicatorIn(state));
  }
}
