import * as Usage from '../usages.js';
import type { BuiltInProfile, Translate } from './built-in.js';
import { bits, buttons, layOut } from './layout.js';

// The iCade is a keyboard that types one letter when a control goes down and another when it comes
// up. In order: its four columns of buttons, top then bottom, and up, down, left and right.
const PRESS_LETTERS = 'yhujikolwxad';
const RELEASE_LETTERS = 'trfnmpgvezqc';

const KEYBOARD_REPORT = { id: 1, firstKey: 3, length: 9 };
const KEY_A = 4;

function bitsByKey(letters: string): Uint16Array {
  const table = new Uint16Array(256);
  for (const [bit, letter] of [...letters].entries()) {
    table[KEY_A + letter.charCodeAt(0) - 'a'.charCodeAt(0)] = 1 << bit;
  }
  return table;
}

function createTranslator(): Translate {
  const presses = bitsByKey(PRESS_LETTERS);
  const releases = bitsByKey(RELEASE_LETTERS);
  const state = new Uint8Array(2);
  let held = 0;
  return (report) => {
    if (report[0] !== KEYBOARD_REPORT.id || report.length < KEYBOARD_REPORT.length) {
      return undefined;
    }
    for (let at = KEYBOARD_REPORT.firstKey; at < KEYBOARD_REPORT.length; at++) {
      held = (held | presses[report[at]]) & ~releases[report[at]];
    }
    state[0] = held;
    state[1] = held >> 8;
    return state;
  };
}

export const icade: BuiltInProfile = {
  ids: ['15e4:0132'],
  reports: () => [
    layOut(0, buttons(8), bits(Usage.DPAD_UP, Usage.DPAD_DOWN, Usage.DPAD_LEFT, Usage.DPAD_RIGHT)),
  ],
  bindings: `x:b0, a:b1, y:b2, b:b3, rightshoulder:b4, righttrigger:b5, leftshoulder:b6,
    lefttrigger:b7, dpup:b8, dpdown:b9, dpright:b10, dpleft:b11`,
  ignoresDatabase: true,
  createTranslator,
};
