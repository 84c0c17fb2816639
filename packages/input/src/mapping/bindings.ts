import { describeValue } from '@kit/internal';
import { LEFT_TRIGGER, LEFT_X, LEFT_Y, PAD, RIGHT_TRIGGER, RIGHT_X, RIGHT_Y } from '../controls.js';
import { InputError } from '../errors.js';

/** -1 or 1 for one half of an axis, and 0 for all of it. */
type Half = -1 | 0 | 1;

/** One `target:source` pair in SDL's syntax, such as `a:b1`, `dpup:h0.1` or `-leftx:+a2~`. */
export interface Binding {
  readonly target: string;
  readonly targetHalf: Half;
  readonly source: 'button' | 'axis' | 'hat';
  readonly index: number;
  readonly sourceHalf: Half;
  readonly isInverted: boolean;
  readonly hatMask: number;
}

export const BUTTON_TARGETS = new Map([
  ['a', PAD.A],
  ['b', PAD.B],
  ['x', PAD.X],
  ['y', PAD.Y],
  ['back', PAD.View],
  ['start', PAD.Menu],
  ['dpup', PAD.DPadUp],
  ['dpdown', PAD.DPadDown],
  ['dpleft', PAD.DPadLeft],
  ['dpright', PAD.DPadRight],
  ['leftshoulder', PAD.LeftShoulder],
  ['rightshoulder', PAD.RightShoulder],
  ['leftstick', PAD.LeftThumbstick],
  ['rightstick', PAD.RightThumbstick],
  // SDL's second and third paddles are the Xbox Elite's P3 and P2.
  ['paddle1', PAD.Paddle1],
  ['paddle3', PAD.Paddle2],
  ['paddle2', PAD.Paddle3],
  ['paddle4', PAD.Paddle4],
]);

export const AXIS_TARGETS = new Map([
  ['leftx', LEFT_X],
  ['lefty', LEFT_Y],
  ['rightx', RIGHT_X],
  ['righty', RIGHT_Y],
  ['lefttrigger', LEFT_TRIGGER],
  ['righttrigger', RIGHT_TRIGGER],
]);

/** SDL's buttons that no reading has a bit for. */
const OTHER_TARGET = /^(guide|touchpad|misc\d)$/;
const SOURCE = /^(?:b(\d{1,6})|([+-]?)a(\d{1,6})(~?)|h(\d{1,6})\.(1[0-5]|[1-9]))$/;

export function isUsedTarget(target: string): boolean {
  return BUTTON_TARGETS.has(target) || AXIS_TARGETS.has(target);
}

export function isKnownTarget(signedTarget: string): boolean {
  const target = signedTarget.replace(/^[+-]/, '');
  return isUsedTarget(target) || OTHER_TARGET.test(target);
}

function halfOf(text = ''): Half {
  if (text.startsWith('+')) {
    return 1;
  }
  return text.startsWith('-') ? -1 : 0;
}

/** The two sides of `key:value`, trimmed. */
export function splitPair(pair: string): [string, string] {
  const [key, ...rest] = pair.split(':');
  return [key.trim().toLowerCase(), rest.join(':').trim()];
}

/** Gives `undefined` if `source` is not one. */
export function parseBinding(signedTarget: string, source: string): Binding | undefined {
  const match = SOURCE.exec(source.toLowerCase());
  if (!match) {
    return undefined;
  }
  const [, button, sign, axis, tilde, hat, hatMask = '0'] = match;
  return {
    target: signedTarget.replace(/^[+-]/, ''),
    targetHalf: halfOf(signedTarget),
    source: (button && 'button') || (axis && 'axis') || 'hat',
    index: Number(button ?? axis ?? hat),
    sourceHalf: halfOf(sign),
    isInverted: tilde === '~',
    hatMask: Number(hatMask),
  };
}

export function sourceProblem(target: string, source: string): string {
  return `${target} needs a source such as b0, a1, +a1, a1~ or h0.4, got ${describeValue(source)}`;
}

/** Reads a list of pairs. A target may have several sources. */
export function parseBindings(text: string): Binding[] {
  const pairs = text.split(',').filter((pair) => pair.trim() !== '');
  return pairs.map(splitPair).map(([target, source]) => {
    if (!isKnownTarget(target)) {
      const known = [...BUTTON_TARGETS.keys(), ...AXIS_TARGETS.keys()].join(', ');
      const message = `unknown binding target ${describeValue(target)}; the targets are ${known}`;
      throw new InputError('INVALID_ARGUMENT', message);
    }
    const binding = parseBinding(target, source);
    if (!binding) {
      throw new InputError('INVALID_ARGUMENT', `the binding of ${sourceProblem(target, source)}`);
    }
    return binding;
  });
}
