import { aBoolean, aFunction } from '@kit/internal';
import { CONTROLLER_RULES, Controller } from '../engine/controller.js';
import type { ControllerOptions, Controls, TouchController } from '../engine/controller-types.js';
import { isBundle } from '../engine/library.js';
import type { ControlView } from '../engine/views.js';
import { checkOptions } from '../errors.js';
import { Frame } from './frame.js';
import { installGamepadShim } from './gamepad-shim.js';
import { Images } from './images.js';
import { followPointers } from './pointers.js';
import { Renderer } from './renderer.js';
import { followSensors, requestMotionPermission } from './sensors.js';

/** `safeArea`, `highContrast` and `language` follow the device unless they are given. */
export interface MountOptions extends Omit<ControllerOptions, 'width' | 'height'> {
  /** Also present the controls through `navigator.getGamepads()`. */
  gamepad?: boolean;
  /** The URL of an asset, for a layout that has no bundle. It is drawn at the largest size allowed. */
  assets?(name: string): string | undefined;
  /** A control's name for screen readers, instead of the English one. */
  label?(control: ControlView): string | undefined;
}

/** A controller that is drawn in a page, and fed by it. */
export interface MountedControls extends TouchController, Disposable {
  /** What was added to the page. */
  readonly element: HTMLElement;
  /** iOS gives no motion until this is called from a tap. Gives whether motion is allowed. */
  requestMotionPermission(): Promise<boolean>;
  /** Releases every control, and removes them from the page. */
  close(): void;
}

const { width: _width, height: _height, ...SHARED_RULES } = CONTROLLER_RULES;
const RULES = { ...SHARED_RULES, gamepad: aBoolean, assets: aFunction, label: aFunction };

const HIGH_CONTRAST = '(prefers-contrast: more), (forced-colors: active)';

/** Draws the controls over `element`, and follows its size. Touches beside them reach the page. */
export function mountTouchControls(
  element: HTMLElement,
  controls: Controls,
  options: MountOptions = {},
): MountedControls {
  checkOptions('mountTouchControls', options, RULES);
  const { gamepad, assets, label, language = navigator.language, ...shared } = options;
  const controller = new Controller(controls, { ...shared, language, width: 0, height: 0 });
  const frame = new Frame(element);
  const { root } = frame;
  const view = root.ownerDocument.defaultView as Window & typeof globalThis;
  const images = new Images({
    bundle: isBundle(controls) ? controls : undefined,
    language,
    assets,
  });
  const renderer = new Renderer(root, controller, images, label);
  const closing = new view.AbortController();
  const { signal } = closing;

  const updateSensors = followSensors(view, controller, signal);
  const stopRendering = controller.on('change', () => {
    renderer.render();
    updateSensors();
  });
  followPointers(root, controller, signal);

  function fit(): void {
    const { safeArea, ...size } = frame.measure();
    controller.configure({ ...size, safeArea: options.safeArea ? undefined : safeArea });
  }
  const observer = new view.ResizeObserver(fit);
  observer.observe(root);
  // These can change the pixel ratio or the safe area, and leave the size.
  view.addEventListener('resize', fit, { signal });
  view.addEventListener('orientationchange', fit, { signal });
  fit();

  if (options.highContrast === undefined) {
    const contrast = view.matchMedia(HIGH_CONTRAST);
    const follow = (): void => controller.configure({ highContrast: contrast.matches });
    contrast.addEventListener('change', follow, { signal });
    follow();
  }

  const removeShim = gamepad ? installGamepadShim(controller) : undefined;
  function close(): void {
    if (!signal.aborted) {
      closing.abort();
      observer.disconnect();
      stopRendering();
      controller.hide();
      removeShim?.();
      frame.remove();
      images.close();
    }
  }
  // Older browsers have no Symbol.dispose, and the tools that compile `using` fall back to this one.
  const dispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
  return Object.assign(controller, {
    element: root,
    requestMotionPermission,
    close,
    [dispose]: close,
  }) as MountedControls;
}
