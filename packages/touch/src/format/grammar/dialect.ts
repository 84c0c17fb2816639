import { either, flag, isReference, object, type Rule, text, when } from '../rules.js';

/** As numbers that sort, so that 3.4.1 is 3.41. */
export const VERSIONS = [1, 1.1, 1.2, 2, 3, 3.1, 3.2, 3.3, 3.4, 3.41, 3.5, 4, 4.1];
export const LATEST = 4.1;

export function versionName(version: number): string {
  return version === 3.41 ? '3.4.1' : version.toFixed(1);
}

export const NAME = /^(?!__proto__)[\w.-]+$/;

export const reference = object('a $ref', {
  '$ref!': text(
    'a reference such as #/definitions/name',
    /^(?:[\w.~!$&'()*+,;=:@/?"-]|%[\da-f]{2}|#(?!.*#))*$/i,
  ),
});

/** One version of the format. The lenient one takes what any version, or a real layout, has. */
export class Dialect {
  readonly version: number;
  readonly isLenient: boolean;
  /** Everything that `definitions` may hold. */
  readonly definable: Rule[] = [];

  constructor(version: number | 'lenient') {
    this.isLenient = version === 'lenient';
    this.version = version === 'lenient' ? LATEST : version;
  }

  since(version: number): boolean {
    return this.version >= version;
  }

  before(version: number): boolean {
    return this.version < version || this.isLenient;
  }

  /** Whether it keeps the tighter limits that came with a version. */
  enforces(version: number): boolean {
    return !this.before(version);
  }

  /** Allows a `$ref` instead, from a version on. The lenient dialect sees only what was expanded. */
  orRef(rule: Rule, version: number): Rule {
    return this.since(version) && !this.isLenient
      ? { ...either(when(isReference, reference), rule), expected: rule.expected }
      : rule;
  }

  /** The same, for what may also stand in `definitions`. */
  part(rule: Rule, version = 3.2): Rule {
    return this.defines(this.orRef(rule, version));
  }

  defines(rule: Rule): Rule {
    this.definable.push(rule);
    return rule;
  }

  flag(version = 4): Rule {
    return this.part(flag, version);
  }

  /** `enabled` and `visible`, which came to each control in its own version. */
  switches(version: number): Record<string, Rule | false> {
    const rule = this.since(version) && this.flag(3);
    return { enabled: rule, visible: rule };
  }
}
