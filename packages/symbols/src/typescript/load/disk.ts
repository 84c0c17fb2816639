import { decodeSavedText } from '@kit/internal';
import { SymbolsError } from '../../errors.js';
import { hasUtf8Mark, readBytes } from '../../files.js';

/** Reads files for the compiler, however they were saved, and each of them once. */
export class Disk {
  readonly #texts = new Map<string, string>();
  readonly #marked = new Set<string>();

  /** A file that is there but cannot be read is an error, or its references would be missed. */
  readonly read = (path: string): string | undefined => {
    let text = this.#texts.get(path);
    if (text === undefined) {
      const bytes = readIfThere(path);
      if (!bytes) {
        return undefined;
      }
      text = decodeSavedText(bytes).text;
      this.#texts.set(path, text);
      if (hasUtf8Mark(bytes)) {
        this.#marked.add(path);
      }
    }
    return text;
  };

  hasMark(path: string): boolean {
    return this.#marked.has(path);
  }
}

function readIfThere(path: string): Buffer | undefined {
  try {
    return readBytes(path, 'the file');
  } catch (error) {
    const absent = ['NOT_FOUND', 'NOT_A_DIRECTORY', 'NOT_A_FILE'];
    if (error instanceof SymbolsError && absent.includes(error.code)) {
      return undefined;
    }
    throw error;
  }
}
