import { randomName } from '@kit/internal';
import type { TouchController } from '../engine/controller-types.js';
import type { Circle } from '../engine/geometry.js';
import { system } from '../engine/theme.js';
import type { ArcadeButtonsView, ControlView } from '../engine/views.js';
import {
  buttonArt,
  directionalPadArt,
  joystickArt,
  rowArt,
  throttleArt,
  touchpadArt,
} from './art.js';
import type { Images } from './images.js';
import { accessibleName, capitalised, inWords } from './names.js';
import { Painter } from './painter.js';
import { type Attributes, type Drawing, draw, group, setAttributes } from './svg.js';

export type Labeller = (control: ControlView) => string | undefined;

/** One round element: a control, or the wider area in which a touch means it. */
interface Piece extends Circle {
  key: string;
  attributes: Attributes;
  /** With `art`, pixels a dp. */
  scale?: number;
  opacity?: number;
  /** What the art depends on, so that it is drawn only when that changes. */
  look?: object;
  art?(painter: Painter, id: string): Drawing[];
}

const PIECE_STYLE = 'position:absolute;border-radius:50%;pointer-events:auto;touch-action:none';
// The shadow keeps white lines readable over a bright game.
const ART_STYLE =
  'display:block;width:100%;height:100%;max-width:none;overflow:visible;pointer-events:none;filter:drop-shadow(0 0 1px #000a)';
const LINE_STYLE = { fill: 'none', 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };

function artOf(
  view: Exclude<ControlView, ArcadeButtonsView>,
  painter: Painter,
  id: string,
): Drawing[] {
  switch (view.type) {
    case 'button':
      return buttonArt(painter, view);
    case 'joystick':
      return joystickArt(painter, view);
    case 'directionalPad':
      return directionalPadArt(painter, view, id);
    case 'touchpad':
      return touchpadArt(painter, view);
    case 'throttle':
      return throttleArt(painter, view);
  }
}

function piecesOf(view: ControlView, label: Labeller | undefined): Piece[] {
  if (view.type === 'arcadeButtons') {
    const rows = view.rows.map((row) => ({
      ...row,
      key: `${view.pointer}/${row.name}`,
      attributes: { role: 'button', 'aria-label': capitalised(inWords(row.name)) },
      scale: view.scale,
      look: row,
      art: (painter: Painter) => rowArt(painter, row.isPressed),
    }));
    return [...view.buttons.flatMap((button) => piecesOf(button, label)), ...rows];
  }
  const { pointer, x, y, radius, scale, state } = view;
  const isButton = view.type === 'button';
  const attributes = {
    // An application's role lets a screen reader pass touches through.
    role: isButton ? 'button' : 'application',
    'aria-label': label?.(view) ?? accessibleName(view),
    'aria-pressed': isButton ? view.isLatched?.toString() : undefined,
    'aria-disabled': state === 'disabled' ? 'true' : undefined,
    'data-pointer': pointer,
    'data-state': state,
  };
  return [
    { key: `area ${pointer}`, ...view.area, attributes: { 'aria-hidden': 'true' } },
    {
      key: pointer,
      x,
      y,
      radius,
      attributes,
      scale,
      opacity: view.style.opacity,
      look: view,
      art: (painter, id) => artOf(view, painter, id),
    },
  ];
}

/** Keeps an element's children the same as a controller's controls. */
export class Renderer {
  readonly #root: HTMLElement;
  readonly #controller: TouchController;
  readonly #images: Images;
  readonly #label: Labeller | undefined;
  readonly #shown = new Map<string, { element: HTMLElement; id: string; signature?: string }>();

  constructor(
    root: HTMLElement,
    controller: TouchController,
    images: Images,
    label: Labeller | undefined,
  ) {
    this.#root = root;
    this.#controller = controller;
    this.#images = images;
    this.#label = label;
  }

  render(): void {
    const controller = this.#controller;
    const pieces = controller.controls.flatMap((view) => piecesOf(view, this.#label));
    const keys = new Set(pieces.map(({ key }) => key));
    for (const [key, { element }] of this.#shown) {
      if (!keys.has(key)) {
        element.remove();
        this.#shown.delete(key);
      }
    }
    const pixelRatio = this.#root.ownerDocument.defaultView?.devicePixelRatio || 1;
    const shared = [
      pixelRatio,
      controller.layout.colors,
      controller.color(system('contrastPrimary')),
    ];
    for (const piece of pieces) {
      const shown = this.#shown.get(piece.key) ?? this.#create(piece);
      const signature = JSON.stringify([piece, shared]);
      if (shown.signature !== signature) {
        shown.signature = signature;
        this.#update(shown.element, piece, shown.id, pixelRatio);
      }
    }
  }

  /** Areas go under all the controls. */
  #create({ key, art }: Piece): { element: HTMLElement; id: string; signature?: string } {
    const element = this.#root.ownerDocument.createElement('div');
    element.style.cssText = PIECE_STYLE;
    this.#root[art ? 'append' : 'prepend'](element);
    const shown = { element, id: `kit-touch-${randomName()}` };
    this.#shown.set(key, shown);
    return shown;
  }

  #update(element: HTMLElement, piece: Piece, id: string, pixelRatio: number): void {
    const { x, y, radius, scale = 1 } = piece;
    const size = `${2 * radius}px`;
    Object.assign(element.style, {
      left: `${x - radius}px`,
      top: `${y - radius}px`,
      width: size,
      height: size,
    });
    setAttributes(element, piece.attributes);
    if (piece.art) {
      const painter = new Painter({
        color: (name) => this.#controller.color(system(name)),
        image: (name, limit) => this.#images.shape(name, limit, pixelRatio * scale),
      });
      const half = radius / scale;
      const frame = {
        viewBox: `${-half} ${-half} ${2 * half} ${2 * half}`,
        'aria-hidden': 'true',
        ...LINE_STYLE,
      };
      draw(element, [
        ['svg', frame, [group({ opacity: piece.opacity }, ...piece.art(painter, id))]],
      ]);
      (element.firstElementChild as SVGElement).style.cssText = ART_STYLE;
    }
  }
}
