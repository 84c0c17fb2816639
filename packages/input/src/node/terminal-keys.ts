export interface TerminalKey {
  /** As `KeyboardEvent.code` would name it on a US keyboard, or `Interrupt` for Ctrl+C. */
  code: string;
  /** `typed` is all that an ordinary terminal says. The others are from the kitty protocol. */
  action: 'typed' | 'down' | 'up';
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: they are what a terminal sends.
const TOKEN = /\x1b\[([0-?]*)([@-~])|\x1bO([A-Z])|(.)/gsu;
/** The start of a sequence whose rest is in the next chunk. */
const UNFINISHED = /\x1b\[[0-?]{0,64}$/;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: they are what a terminal sends.

const CONTROL_MODIFIER = 4;
const RELEASE_EVENT = '3';

const BY_FINAL: Record<string, string> = {
  A: 'ArrowUp',
  B: 'ArrowDown',
  C: 'ArrowRight',
  D: 'ArrowLeft',
  O: 'FocusLost',
};

const BY_CHARACTER: Record<string, string> = {
  '\x03': 'Interrupt',
  '\t': 'Tab',
  '\r': 'Enter',
  '\n': 'Enter',
  '\x1b': 'Escape',
  '\b': 'Backspace',
  '\x7f': 'Backspace',
  ' ': 'Space',
  ';': 'Semicolon',
  ',': 'Comma',
  '.': 'Period',
  '/': 'Slash',
};

function codeOfCharacter(character: string): string {
  if (/^[a-z]$/i.test(character)) {
    return `Key${character.toUpperCase()}`;
  }
  return /^\d$/.test(character) ? `Digit${character}` : (BY_CHARACTER[character] ?? '');
}

/** Turns a terminal's bytes into keys. */
export class TerminalKeyParser {
  /** Whether the terminal has answered that it reports releases. */
  #reportsReleases = false;
  #unfinished = '';

  parse(chunk: string): TerminalKey[] {
    const text = this.#unfinished + chunk;
    this.#unfinished = UNFINISHED.exec(text)?.[0] ?? '';
    const whole = text.slice(0, text.length - this.#unfinished.length);
    return [...whole.matchAll(TOKEN)].map(([, parameters = '', final, arrow, character]) =>
      character === undefined
        ? this.#sequence(parameters, final ?? arrow)
        : { code: codeOfCharacter(character), action: 'typed' },
    );
  }

  /** `key;modifiers:event`, and then `u` or an arrow's letter. */
  #sequence(parameters: string, final: string): TerminalKey {
    this.#reportsReleases ||= final === 'u' && parameters.startsWith('?');
    const [[key], [modifiers = '1', event] = []] = parameters
      .split(';')
      .map((one) => one.split(':'));
    const code =
      final === 'u' ? codeOfCharacter(String.fromCharCode(Number(key) || 0)) : BY_FINAL[final];
    if (event === RELEASE_EVENT) {
      return { code: code ?? '', action: 'up' };
    }
    const isInterrupt = code === 'KeyC' && (Number(modifiers) - 1) & CONTROL_MODIFIER;
    return {
      code: isInterrupt ? 'Interrupt' : (code ?? ''),
      action: this.#reportsReleases ? 'down' : 'typed',
    };
  }
}
