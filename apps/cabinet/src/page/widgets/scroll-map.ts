/** Firefox draws nothing taller than about 17 million pixels, and a million rows are more. */
const TALLEST = 8_000_000;
/** This near either end a pixel is a pixel, so that small steps reach the very first and last row. */
const EDGE = 100_000;

function squeeze(value: number, from: number, to: number): number {
  if (from === to || value <= EDGE) {
    return value;
  }
  if (value >= from - EDGE) {
    return to - (from - value);
  }
  return EDGE + ((value - EDGE) * (to - 2 * EDGE)) / (from - 2 * EDGE);
}

/** Relates how far a list is scrolled, its offset, to the `scrollTop` of a shorter element. */
export class ScrollMap {
  readonly elementHeight: number;
  readonly #viewHeight: number;
  readonly #mostOffset: number;
  readonly #mostTop: number;

  constructor(listHeight: number, viewHeight: number) {
    this.elementHeight = Math.min(listHeight, TALLEST);
    this.#viewHeight = viewHeight;
    this.#mostOffset = Math.max(listHeight - viewHeight, 0);
    this.#mostTop = Math.max(this.elementHeight - viewHeight, 0);
  }

  clamp(offset: number): number {
    return Math.max(Math.min(offset, this.#mostOffset), 0);
  }

  topOf(offset: number): number {
    return squeeze(offset, this.#mostOffset, this.#mostTop);
  }

  /** A wheel or a finger moves the rows as far as itself. A drag of the bar moves in proportion. */
  offsetAfter(offset: number, oldTop: number, top: number): number {
    const isSqueezed = this.#mostTop < this.#mostOffset;
    const isAtEnd = top <= 0 || top >= this.#mostTop - 1;
    const isStep = isSqueezed && !isAtEnd && Math.abs(top - oldTop) < 3 * this.#viewHeight;
    return this.clamp(
      isStep ? offset + top - oldTop : squeeze(top, this.#mostTop, this.#mostOffset),
    );
  }
}
