import type { Rule } from '@kit/internal';
import { someSystemText } from '../errors.js';

export const aVariableName: Rule = {
  expected: 'the name of a variable, with no "=" or NUL',
  accepts: (value) => someSystemText.accepts(value) && !(value as string).includes('='),
};
