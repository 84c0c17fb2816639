export { openBundle } from './bundle/open.js';
export type * from './bundle/types.js';
export { verifyBundle } from './bundle/verify.js';
export { createTouchController } from './engine/controller.js';
export type * from './engine/controller-types.js';
export type { PointerId } from './engine/controls/control.js';
export type { Circle, Point, SafeArea, Screen, WheelAdjustment } from './engine/geometry.js';
export type { Motion } from './engine/motion.js';
export type { TouchReading } from './engine/output.js';
export type * from './engine/views.js';
export { TouchError, type TouchErrorCode } from './errors.js';
export type { Diagnostic } from './format/diagnostic.js';
export type { JsonSource } from './format/document.js';
export {
  type Layout,
  type LoadOptions,
  loadLayout,
  type ValidateOptions,
  validateContext,
  validateLayout,
} from './format/layout.js';
export type * from './format/types.js';
export * from './layouts.js';
