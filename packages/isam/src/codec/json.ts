import { damaged } from '../errors.js';

export function parseStoredJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw damaged('a stored value is not JSON', { cause });
  }
}
