import type { TouchController } from '../engine/controller-types.js';
import type { Point } from '../engine/geometry.js';

/** Milliseconds that a screen reader's or a keyboard's click holds a button. */
const CLICK_TIME = 100;

/** Gives the controller the pointers that touch `root`'s children, until `signal` aborts. */
export function followPointers(
  root: HTMLElement,
  controller: TouchController,
  signal: AbortSignal,
): void {
  const page = root.ownerDocument;
  const view = page.defaultView as Window;
  /** The type of each pointer that is down. */
  const down = new Map<number, string>();

  function on<Happening>(
    target: EventTarget,
    type: string,
    handle: (event: Happening) => void,
  ): void {
    // While it is captured, so that the page's own listeners cannot keep a release from it.
    const capture = target === view && type !== 'blur';
    target.addEventListener(type, (event) => handle(event as Happening), {
      signal,
      capture,
      passive: false,
    });
  }

  /** Measured each time, since scrolling, zooming and layout all move it. */
  function pointOf({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top, width, height } = root.getBoundingClientRect();
    // A client size is rounded, so only a larger difference is a transform.
    const ratio = (own: number, shown: number): number =>
      shown > 0 && Math.abs(own - shown) > 1 ? own / shown : 1;
    return {
      x: (clientX - left) * ratio(root.clientWidth, width),
      y: (clientY - top) * ratio(root.clientHeight, height),
    };
  }

  function lift(id: number): void {
    if (down.delete(id)) {
      controller.pointerUp(id);
    }
  }

  function liftAll(type: string): void {
    for (const [id] of [...down].filter(([, own]) => own === type)) {
      lift(id);
    }
  }

  // A first finger means that the others are gone, even if their releases were lost.
  on(
    view,
    'pointerdown',
    (event: PointerEvent) => event.isTrusted && event.isPrimary && liftAll(event.pointerType),
  );
  on(root, 'pointerdown', (event: PointerEvent) => {
    const { x, y } = pointOf(event);
    if (event.button === 0 && controller.pointerDown(event.pointerId, x, y)) {
      event.preventDefault();
      event.stopPropagation();
      down.set(event.pointerId, event.pointerType);
      try {
        // On the root, because a layer may remove the element that was touched.
        root.setPointerCapture(event.pointerId);
      } catch {
        // The pointer has gone already, or the page has locked it. The window still hears of it.
      }
    }
  });
  on(view, 'pointermove', (event: PointerEvent) => {
    // Some versions of iOS say that a finger has no buttons, so only a mouse is believed.
    if (event.isTrusted && event.pointerType === 'mouse' && event.buttons === 0) {
      lift(event.pointerId);
    } else if (down.has(event.pointerId)) {
      const { x, y } = pointOf(event);
      controller.pointerMove(event.pointerId, x, y);
    }
  });
  for (const type of ['pointerup', 'pointercancel']) {
    on(view, type, (event: PointerEvent) => lift(event.pointerId));
  }
  on(
    root,
    'lostpointercapture',
    (event: PointerEvent) => event.target === root && lift(event.pointerId),
  );

  // These would bring up iOS's magnifier, a zoom or a menu.
  for (const type of ['touchstart', 'contextmenu']) {
    on(root, type, (event: Event) => {
      event.stopPropagation();
      if (event.cancelable) {
        event.preventDefault();
      }
    });
  }

  on(root, 'click', (event: MouseEvent) => {
    event.stopPropagation();
    const element = (event.target as Element).closest('[role=button]');
    if (element && event.detail === 0) {
      const { left, top, width, height } = element.getBoundingClientRect();
      const { x, y } = pointOf({ clientX: left + width / 2, clientY: top + height / 2 });
      const id = `click ${x} ${y}`;
      controller.pointerDown(id, x, y);
      view.setTimeout(() => controller.pointerUp(id), CLICK_TIME);
    }
  });

  function releaseAll(): void {
    down.clear();
    controller.releaseAll();
  }
  on(view, 'blur', releaseAll);
  on(view, 'pagehide', releaseAll);
  on(page, 'visibilitychange', () => page.hidden && releaseAll());
  // Half a turn changes no size, but moves every finger.
  for (const [target, type] of [
    [view, 'orientationchange'],
    [view.screen.orientation, 'change'],
  ] as const) {
    on(
      target ?? view,
      type,
      (event: Event) => event.target === target && [...down.keys()].forEach(lift),
    );
  }
}
