import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useReducer, useRef, useState } from 'preact/hooks';
import { ScrollMap } from './scroll-map.js';

const SETTLE_MILLISECONDS = 250;

export interface Scroll {
  rowHeight: number;
  viewHeight: number;
  elementHeight: number;
  /** How much of the list is above the view. */
  offset: number;
  /** The element's `scrollTop`, which is less in a very long list. */
  top: number;
  scrollTo(offset: number): void;
  onScroll(): void;
}

/** The style sheet sets the height of a row, as `--row`. */
function useHeights(element: RefObject<HTMLElement>): { rowHeight: number; viewHeight: number } {
  const [heights, setHeights] = useState({ rowHeight: 1, viewHeight: 0 });
  useLayoutEffect(() => {
    const target = element.current as HTMLElement;
    const observer = new ResizeObserver(() => {
      const rowHeight = Number.parseFloat(getComputedStyle(target).getPropertyValue('--row'));
      setHeights({ rowHeight, viewHeight: target.clientHeight });
    });
    observer.observe(target);
    return () => observer.disconnect();
  }, [element]);
  return heights;
}

export function useScroll(element: RefObject<HTMLElement>, rows: number): Scroll {
  const heights = useHeights(element);
  const map = new ScrollMap(rows * heights.rowHeight, heights.viewHeight);
  const place = useRef({ offset: 0, top: 0 }).current;
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);

  function scrollTo(offset: number): void {
    const target = element.current as HTMLElement;
    place.offset = map.clamp(offset);
    target.scrollTop = map.topOf(place.offset);
    place.top = target.scrollTop;
    redraw();
  }

  function onScroll(): void {
    const top = (element.current as HTMLElement).scrollTop;
    if (top !== place.top) {
      place.offset = map.offsetAfter(place.offset, place.top, top);
      place.top = top;
      redraw();
    }
  }

  // Steps move the bar too far. It is put right once they stop, as doing so would end a fling.
  useEffect(() => {
    const hasDrifted = Math.abs(map.topOf(place.offset) - place.top) > heights.viewHeight;
    const timer = hasDrifted && setTimeout(() => scrollTo(place.offset), SETTLE_MILLISECONDS);
    return () => timer && clearTimeout(timer);
  }, [place.top, map.elementHeight]);

  const offset = map.clamp(place.offset);
  return {
    ...heights,
    elementHeight: map.elementHeight,
    offset,
    top: place.top,
    scrollTo,
    onScroll,
  };
}
