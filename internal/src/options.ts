/** What one option accepts. `expected` completes the sentence "x must be ...". */
export interface Rule {
  expected: string;
  accepts(value: unknown): boolean;
}

function ofType(type: string, expected: string): Rule {
  return { expected, accepts: (value) => typeof value === type };
}

export const aBoolean = ofType('boolean', 'true or false');
export const aString = ofType('string', 'a string');
export const aFunction = ofType('function', 'a function');

export const anObject: Rule = { expected: 'an object', accepts: isRecord };

export const someBytes: Rule = {
  expected: 'a Uint8Array',
  accepts: (value) => value instanceof Uint8Array,
};

export const aSignal: Rule = {
  expected: 'an AbortSignal',
  accepts: (value) => value instanceof AbortSignal,
};

export const aTimeout: Rule = {
  expected: 'a number of milliseconds, or Infinity',
  accepts: (value) => typeof value === 'number' && value >= 0,
};

export const aFileMode: Rule = {
  expected: 'permission bits such as 0o600',
  accepts: (value) => anIntegerBetween(0, 0o7777).accepts(value),
};

export const aDate: Rule = {
  expected: 'a valid Date',
  accepts: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
};

export const aNamePart: Rule = {
  expected: 'part of a file name, with no slash',
  accepts: (value) => typeof value === 'string' && !/[\\/\0]/.test(value),
};

export function anInteger(least: number): Rule {
  return {
    expected: `an integer of at least ${least}`,
    accepts: (value) => Number.isSafeInteger(value) && (value as number) >= least,
  };
}

export function anIntegerBetween(least: number, most: number): Rule {
  return {
    expected: `an integer from ${least} to ${most}`,
    accepts: (value) => anInteger(least).accepts(value) && (value as number) <= most,
  };
}

export function aLimit(least: number): Rule {
  return {
    expected: `an integer of at least ${least}, or Infinity`,
    accepts: (value) => value === Number.POSITIVE_INFINITY || anInteger(least).accepts(value),
  };
}

export function oneOf(choices: readonly string[]): Rule {
  return {
    expected: `one of ${choices.map(describeValue).join(', ')}`,
    accepts: (value) => choices.includes(value as string),
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Says what is wrong with `options`, if anything. An option set to `undefined` is absent. */
export function optionsProblem(options: unknown, rules: Record<string, Rule>): string | undefined {
  if (!isRecord(options)) {
    return `expected an object, got ${describeValue(options)}`;
  }
  for (const name in options) {
    const value = options[name];
    if (value === undefined) {
      continue;
    }
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules).join(', ');
      return `unknown option ${describeValue(name)}; the options are ${known}`;
    }
    if (!rules[name].accepts(value)) {
      return `${name} must be ${rules[name].expected}, got ${describeValue(value)}`;
    }
  }
  return undefined;
}

type ArgumentErrorClass = new (code: 'INVALID_ARGUMENT', message: string) => Error;
export type OptionsCheck = (caller: string, options: unknown, rules: Record<string, Rule>) => void;

/** Makes a package's `checkOptions`, which throws that package's own error. */
export function optionsCheck(PackageError: ArgumentErrorClass): OptionsCheck {
  return (caller, options, rules) => {
    const problem = optionsProblem(options, rules);
    if (problem) {
      throw new PackageError('INVALID_ARGUMENT', `${caller}: ${problem}`);
    }
  };
}

export type ArgumentCheck = (name: string, value: unknown, rule: Rule) => void;

/** Makes a package's `checkArgument`, the same check for one value that must be present. */
export function argumentCheck(PackageError: ArgumentErrorClass): ArgumentCheck {
  return (name, value, rule) => {
    if (!rule.accepts(value)) {
      const message = `${name} must be ${rule.expected}, got ${describeValue(value)}`;
      throw new PackageError('INVALID_ARGUMENT', message);
    }
  };
}

const LONGEST_QUOTE = 60;

/** A short, printable form of any value, for error messages. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') {
    const quoted = JSON.stringify(value.slice(0, LONGEST_QUOTE));
    return value.length > LONGEST_QUOTE ? `${quoted}...` : quoted;
  }
  if (typeof value === 'bigint') {
    return BigInt.asIntN(200, value) === value ? `${value}n` : 'a very large bigint';
  }
  if (typeof value === 'function') {
    return 'a function';
  }
  if (Array.isArray(value)) {
    return `an array of ${value.length}`;
  }
  if (value instanceof Date) {
    return `the Date ${value.toJSON() ?? 'Invalid Date'}`;
  }
  if (isRecord(value)) {
    const kind = Object.getPrototypeOf(value)?.constructor?.name ?? 'Object';
    return kind === 'Object' ? 'an object' : `an instance of ${kind}`;
  }
  return String(value);
}
