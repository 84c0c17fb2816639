const SAMPLE_SIZE = 512;

/**
 * The text of a file whose syntax is ASCII, however an editor saved it, with no Node API. What is
 * neither UTF-16 nor valid UTF-8 is read as Windows-1252, and `isGuess` then says so.
 */
export function decodeSavedText(source: string | Uint8Array): { text: string; isGuess: boolean } {
  if (typeof source === 'string') {
    return { text: source.replace(/^\ufeff/, ''), isGuess: false };
  }
  const wide = utf16Order(source);
  if (wide) {
    return { text: new TextDecoder(wide).decode(source), isGuess: false };
  }
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(source), isGuess: false };
  } catch {
    // Unless it streams, Node 20 decodes this as Latin-1, and loses the euro sign and the quotes.
    const text = new TextDecoder('windows-1252').decode(source, { stream: true });
    return { text: text.replace(/^ï»¿/, ''), isGuess: true };
  }
}

function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    return 'utf-16le';
  }
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return 'utf-16be';
  }
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const hasZerosAt = (parity: number): boolean =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length > sample.length / 4;
  if (hasZerosAt(1)) {
    return 'utf-16le';
  }
  return hasZerosAt(0) ? 'utf-16be' : undefined;
}
