import type { ControlView } from '../engine/views.js';
import type { Action, FaceStyle, KnobStyle } from '../format/types.js';

/** `heavyPunch2` gives "heavy punch". */
export function inWords(name: string): string {
  const spaced = name.replace(/^.*\/|\d+$/g, '').replace(/([a-z])([A-Z])|[_-]/g, '$1 $2');
  return spaced
    .replace(/\b[A-Z](?=[a-z])/g, (letter) => letter.toLowerCase())
    .replace('d pad', 'D-pad');
}

function actionName(action: Action): string {
  if (typeof action === 'string') {
    return inWords(action).replace('gamepad ', '');
  }
  return action.type === 'turbo' ? `turbo ${actionName(action.action)}` : inWords(action.target);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** In English, such as "Jump (A)" or "Walk (left joystick)". */
export function accessibleName(view: ControlView): string {
  if (view.type === 'directionalPad') {
    return 'Directional pad';
  }
  const style = view.style as FaceStyle & { knob?: KnobStyle };
  const face = inWords((style.faceImage ?? style.knob?.faceImage)?.value ?? '');
  const outputs =
    'outputs' in view ? view.outputs.map((output) => inWords(output.replace(/[XY]$/, ''))) : [];
  const effect = [...new Set([...view.actions.map(actionName), ...outputs])].join(', ');
  return capitalised(face && face !== effect ? `${face} (${effect})` : effect || view.type);
}
