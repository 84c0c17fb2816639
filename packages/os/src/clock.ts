/** Milliseconds since 1970, by the clock that the user can set. */
export function clockTime(): number {
  return Date.now();
}

/** Milliseconds, with a fraction, by a clock that never goes back and that all threads share. */
export function monotonicTime(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}
