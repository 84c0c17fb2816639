// Moves the focus by direction, to whatever lies that way on the screen.

type Direction = 'Up' | 'Down' | 'Left' | 'Right';

const FOCUSABLE = 'button:not(:disabled), input:not([hidden]), [tabindex="0"]';
/** A step sideways counts for this many in the direction, so the focus keeps to its row. */
const SIDEWAYS_COST = 3;
/** Neighbours may overlap by their borders. */
const SLACK = 4;
const SCROLL_STEP = 80;

export function isDirection(command: string): command is Direction {
  return ['Up', 'Down', 'Left', 'Right'].includes(command);
}

/** The topmost dialog, or else the page; and what has the focus there. */
export function scopeOfFocus(): { scope: HTMLElement; focused: HTMLElement | undefined } {
  const scope =
    [...document.querySelectorAll<HTMLElement>('[role=dialog]')].at(-1) ?? document.body;
  const active = document.activeElement;
  const isInside = active instanceof HTMLElement && active !== scope && scope.contains(active);
  return { scope, focused: isInside ? active : undefined };
}

export function focusablesIn(scope: Element): HTMLElement[] {
  return [...scope.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (element) => element.getClientRects().length > 0 && !element.closest('.dock'),
  );
}

export function focus(element: HTMLElement | null | undefined): void {
  if (element instanceof HTMLInputElement && isSteered()) {
    // A phone's own keyboard would cover the overlay that is being used.
    element.inputMode = 'none';
  }
  element?.focus({ preventScroll: true });
  element?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}

/** Focuses what `scope` marks as its start, or else its first control. */
export function focusStart(scope: Element): void {
  focus(scope.querySelector<HTMLElement>('[data-start]') ?? focusablesIn(scope)[0]);
}

/** True while a controller is in use, when the focus must always show. */
export function isSteered(): boolean {
  return document.documentElement.hasAttribute('data-steered');
}

export function setSteered(isOn: boolean): void {
  document.documentElement.toggleAttribute('data-steered', isOn);
}

/** A box as if the direction were Down. */
function turned(element: Element, direction: Direction): number[] {
  const { top, bottom, left, right } = element.getBoundingClientRect();
  return {
    Down: [top, bottom, left, right],
    Up: [-bottom, -top, left, right],
    Right: [left, right, top, bottom],
    Left: [-right, -left, top, bottom],
  }[direction];
}

function costOf(from: Element, to: Element, direction: Direction): number {
  const [, fromEnd, fromLow, fromHigh] = turned(from, direction);
  const [start, , low, high] = turned(to, direction);
  const gap = Math.max(low - fromHigh, fromLow - high, 0);
  if (start < fromEnd - SLACK) {
    return Number.POSITIVE_INFINITY;
  }
  // Left and right stay in a row. Up and down take the next row, even if it is off to one side.
  const isAcross = direction === 'Left' || direction === 'Right';
  const sideways = isAcross ? (gap > 0 ? 10_000 : 0) + gap * SIDEWAYS_COST : gap / 100;
  return start - fromEnd + sideways + Math.abs(low - fromLow) / 1000;
}

function nearest(from: Element, within: Element, direction: Direction): HTMLElement | undefined {
  let best: HTMLElement | undefined;
  let leastCost = Number.POSITIVE_INFINITY;
  for (const element of focusablesIn(within).filter((other) => other !== from)) {
    const cost = costOf(from, element, direction);
    if (cost < leastCost) {
      best = element;
      leastCost = cost;
    }
  }
  return best;
}

/** Shows text that lies beyond the last control. Gives whether there was any. */
function scroll(area: Element, direction: Direction): boolean {
  const before = area.scrollTop;
  area.scrollTop += { Up: -SCROLL_STEP, Down: SCROLL_STEP, Left: 0, Right: 0 }[direction];
  return area.scrollTop !== before;
}

/** Tries the area that scrolls before what is fixed around it. Gives whether anything moved. */
export function moveFocus(direction: Direction): boolean {
  const { scope, focused } = scopeOfFocus();
  const area = scope.querySelector('.view, .dialog-body') ?? scope;
  if (!focused) {
    focusStart(area);
    return true;
  }
  const isInArea = area.contains(focused);
  const inArea = isInArea ? nearest(focused, area, direction) : undefined;
  if (!inArea && isInArea && scroll(area, direction)) {
    return true;
  }
  const next = inArea ?? nearest(focused, scope, direction);
  focus(next);
  return next !== undefined || scroll(area, direction);
}
