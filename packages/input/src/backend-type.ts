/** A way to find devices, as made by `hidBackend()` and its like. It has no public members. */
export interface Backend {
  readonly [Symbol.toStringTag]: 'InputBackend';
}
