// Reads the values of options. Commander puts each message after the option and what was typed.
import { InvalidArgumentError } from 'commander';
import { patternProblem } from '../scan/ignore.js';

const SIZE = /^(\d+(?:\.\d+)?) ?(?:([kmgtp])(i?))?b?$/i;
const AGE = /^(\d{1,6})([hdwy])$/i;
const DATE =
  /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?)?)?$/;
const HOURS: Record<string, number> = { h: 1, d: 24, w: 7 * 24, y: 365.25 * 24 };

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER) {
  return (text: string): number => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) {
      const range = most === Number.MAX_SAFE_INTEGER ? '' : ` from ${least} to ${most}`;
      throw new InvalidArgumentError(`It must be a whole number${range}.`);
    }
    return Number(text);
  };
}

export function size(text: string): number {
  const [, amount, prefix, binary] = SIZE.exec(text) ?? [];
  if (amount === undefined) {
    throw new InvalidArgumentError('It must be a size such as 500, 20k, 1.5GB or 4GiB.');
  }
  const power = prefix ? 'kmgtp'.indexOf(prefix.toLowerCase()) + 1 : 0;
  return Math.round(Number(amount) * (binary ? 1024 : 1000) ** power);
}

/** In local time, unless it names a zone. */
export function time(text: string): number {
  const [, count, unit] = AGE.exec(text) ?? [];
  if (count !== undefined) {
    return Date.now() - Number(count) * HOURS[unit.toLowerCase()] * 3_600_000;
  }
  const [, year, month = '01', day = '01', clock = '00:00', zone = ''] = DATE.exec(text) ?? [];
  const date = `${year}-${month}-${day}`;
  const parsed = Date.parse(`${date}T${clock}${zone}`);
  // Date.parse takes 30 February for a day in March.
  if (Number.isNaN(parsed) || new Date(date).getUTCDate() !== Number(day)) {
    throw new InvalidArgumentError(
      'It must be a date such as 2024, 2024-05-31 or 2024-05-31T18:00, or an age such as 7d.',
    );
  }
  return parsed;
}

export function extensions(text: string, earlier: string[] = []): string[] {
  const typed = text.split(',').map((one) => one.trim().replace(/^\*?\./, ''));
  return [...earlier, ...typed.map((one) => one.toLowerCase())];
}

/** `earlier` is `false` after --no-ignore. */
export function patterns(text: string, earlier?: string[] | false): string[] {
  const problem = patternProblem(text);
  if (problem) {
    throw new InvalidArgumentError(problem);
  }
  return [...(earlier || []), text];
}

export function nonEmpty(text: string): string {
  if (text === '') {
    throw new InvalidArgumentError('It cannot be empty.');
  }
  return text;
}
