// Controls, line separators, direction overrides, and the escapes of bytes that are not UTF-8.
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

/** Text that takes one line and cannot command a terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    const isByte = code < 0x80 || (code >= 0xdc80 && code <= 0xdcff);
    return isByte ? `\\x${hex(code & 0xff, 2)}` : `\\u${hex(code, 4)}`;
  });
}

/** JSON that is as safe on a terminal, and parses to the same value. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(UNSAFE, (found) => `\\u${hex(found.charCodeAt(0), 4)}`);
}

export function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, '0');
}
