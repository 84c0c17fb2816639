// What the options of each call may be.
import {
  aBoolean,
  aFunction,
  anInteger,
  aSignal,
  aString,
  isRecord,
  oneOf,
  type Rule,
} from '@kit/internal';

/** Half of a surrogate pair would match half of a character. */
export const someText: Rule = {
  expected: 'a well-formed string',
  accepts: (value) => typeof value === 'string' && value.isWellFormed(),
};

export const aNameOrNumber: Rule = {
  expected: 'a name or a number',
  accepts: (value) => typeof value === 'string' || typeof value === 'number',
};

function anObjectOf(what: string, accepts: (value: unknown) => boolean): Rule {
  return {
    expected: `an object of ${what}`,
    accepts: (value) => isRecord(value) && Object.values(value).every(accepts),
  };
}

const READ_XML = { encoding: aString, defineNames: aBoolean };
const COLLECTION = { collection: aNameOrNumber };
const LONG_WORK = { onProgress: aFunction, signal: aSignal };

export const RULES = {
  define: { ...READ_XML, replace: aBoolean, build: oneOf(['now', 'background', 'suspended']) },
  add: { ...READ_XML, ...COLLECTION },
  replace: READ_XML,
  documents: COLLECTION,
  count: COLLECTION,
  query: {
    ...COLLECTION,
    namespaces: anObjectOf('strings', aString.accepts),
    parameters: anObjectOf(
      'well-formed strings, numbers and booleans',
      (value) => someText.accepts(value) || typeof value === 'number' || typeof value === 'boolean',
    ),
  },
  sweep: LONG_WORK,
  backup: { ...LONG_WORK, overwrite: aBoolean },
  changePassword: { workFactor: anInteger(1) },
};
