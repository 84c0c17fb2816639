export { installGamepadShim } from './dom/gamepad-shim.js';
export { type MountedControls, type MountOptions, mountTouchControls } from './dom/mount.js';
