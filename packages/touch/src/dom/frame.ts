import type { SafeArea } from '../engine/geometry.js';
import { TouchError } from '../errors.js';

const ROOT_STYLE = `inset:0;overflow:hidden;pointer-events:none;touch-action:none;direction:ltr;
  user-select:none;-webkit-user-select:none;-webkit-touch-callout:none;
  -webkit-tap-highlight-color:transparent;forced-color-adjust:none`;

const SIDES = ['top', 'right', 'bottom', 'left'] as const;

/** The element that holds the controls. It covers its host, and takes no touch itself. */
export class Frame {
  readonly root: HTMLElement;
  readonly #view: Window;
  readonly #restoreHost: () => void;

  constructor(host: HTMLElement) {
    const page = host?.ownerDocument;
    if (!page?.defaultView || !host.style || /^(canvas|video|img|iframe)$/.test(host.localName)) {
      const message =
        "mountTouchControls needs an element that shows its children, such as the canvas's parent";
      throw new TouchError('INVALID_ARGUMENT', message);
    }
    this.#view = page.defaultView;
    this.root = page.createElement('div');
    // The body can be any height, so there it is the screen that is covered.
    const coversScreen = host === page.body || host === page.documentElement;
    this.root.style.cssText = `position:${coversScreen ? 'fixed' : 'absolute'};${ROOT_STYLE}`;
    this.root.setAttribute('role', 'group');
    this.root.setAttribute('aria-label', 'Touch controls');
    const { position } = host.style;
    const isStatic = ['static', ''].includes(this.#view.getComputedStyle(host).position);
    const mustPosition = isStatic && !coversScreen;
    host.style.position = mustPosition ? 'relative' : position;
    this.#restoreHost = () => {
      host.style.position = mustPosition ? position : host.style.position;
    };
    host.append(this.root);
  }

  /** The safe area is as much of the screen's notches and bars as the root lies under. */
  measure(): { width: number; height: number; safeArea: SafeArea } {
    const { root } = this;
    // Only a style can read env(), and this one changes nothing that can be seen.
    root.style.scrollMargin = SIDES.map((side) => `env(safe-area-inset-${side},0px)`).join(' ');
    const style = this.#view.getComputedStyle(root);
    const box = root.getBoundingClientRect();
    const gaps = {
      top: box.top,
      right: this.#view.innerWidth - box.right,
      bottom: this.#view.innerHeight - box.bottom,
      left: box.left,
    };
    const insets = SIDES.map((side) => {
      const inset = Number.parseFloat(style.getPropertyValue(`scroll-margin-${side}`)) || 0;
      return [side, Math.max(0, inset - Math.max(0, gaps[side]))];
    });
    return {
      width: root.clientWidth,
      height: root.clientHeight,
      safeArea: Object.fromEntries(insets),
    };
  }

  remove(): void {
    this.root.remove();
    this.#restoreHost();
  }
}
