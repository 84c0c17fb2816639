export {
  type Arrangement,
  type ButtonState,
  isPressed,
  justPressed,
  justReleased,
  matchesArrangement,
} from './arrangements.js';
export type { Backend } from './backend-type.js';
export type { KeyLayout } from './backends/key-stick.js';
export {
  type KeyboardOptions,
  type KeyTarget,
  keyboardBackend,
} from './backends/keyboard.js';
export { virtualBackend } from './backends/virtual.js';
export type * from './backends/virtual-types.js';
export * from './buttons.js';
export { InputError, type InputErrorCode } from './errors.js';
export * from './hid/decode.js';
export {
  parseRecording,
  type RecordedDevice,
  type RecordedReport,
  type Recording,
} from './hid/recording.js';
export { createInput } from './input.js';
export type * from './input-types.js';
export {
  type ControllerDatabase,
  type DatabaseEntry,
  type DatabaseProblem,
  parseControllerDatabase,
} from './mapping/database.js';
export type { LabelStyle } from './mapping/labels.js';
export type { Profile } from './mapping/profile.js';
export type * from './types.js';
