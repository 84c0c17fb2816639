// Timers fire at once when they are given more than this.
const LONGEST_TIMER = 2 ** 31 - 1;

/** `setTimeout` for any delay, even `Infinity`. Gives the function that cancels it. */
export function startTimer(delay: number, onTime: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  function wait(rest: number): void {
    const next = rest > LONGEST_TIMER ? () => wait(rest - LONGEST_TIMER) : onTime;
    timer = setTimeout(next, Math.min(rest, LONGEST_TIMER));
  }
  if (delay !== Number.POSITIVE_INFINITY) {
    wait(delay);
  }
  return () => clearTimeout(timer);
}
