import { parseBindings } from '../mapping/bindings.js';
import type { Guess } from '../mapping/guess.js';

// MAME's keys for the first player, which encoders such as the I-PAC send: the arrows; Left Ctrl,
// Left Alt, Space, Left Shift, Z, X, C and V; 5 for the coin and 1 for start.
const MAME_KEYS = `dpright:b79, dpleft:b80, dpdown:b81, dpup:b82,
  a:b224, b:b226, x:b44, y:b225, rightshoulder:b29, righttrigger:b27,
  leftshoulder:b6, lefttrigger:b25, back:b34, start:b30`;

export const keyboardEncoder: Guess = {
  kind: 'arcadeStick',
  labels: 'xbox',
  bindings: () => parseBindings(MAME_KEYS),
};
