/** Sixty-four random bits in hex: a name that nobody can guess and take first. */
export function randomName(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** For work that is not finished. It is short, so it fits wherever the final name does. */
export function stagingName(): string {
  return `.kit-${randomName()}.tmp`;
}
