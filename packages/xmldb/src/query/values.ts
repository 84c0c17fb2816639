// XPath's four types, and how they convert and compare.
import { type QueryNode, stringValue } from './nodes.js';

export type Scalar = string | number | boolean;

/** Nodes are in document order. */
export type XPathValue = Scalar | QueryNode[];

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

const NUMBER = /^[ \t\r\n]*-?(\d+(\.\d*)?|\.\d+)[ \t\r\n]*$/;

/** XPath writes no exponent. */
function decimal(number: number): string {
  const [mantissa, exponent] = String(Math.abs(number)).split('e');
  const sign = number < 0 ? '-' : '';
  if (exponent === undefined) {
    return sign + mantissa;
  }
  const digits = mantissa.replace('.', '');
  const power = Number(exponent);
  return (
    sign + (power > 0 ? digits.padEnd(power + 1, '0') : `0.${'0'.repeat(-power - 1)}${digits}`)
  );
}

export function asString(value: XPathValue): string {
  if (Array.isArray(value)) {
    return value.length > 0 ? stringValue(value[0]) : '';
  }
  return typeof value === 'number' ? decimal(value) : String(value);
}

export function asNumber(value: XPathValue): number {
  if (typeof value === 'number' || typeof value === 'boolean') {
    return Number(value);
  }
  const text = asString(value);
  return NUMBER.test(text) ? Number(text) : Number.NaN;
}

export function asBoolean(value: XPathValue): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

function scalarsOf(value: XPathValue): Scalar[] {
  return Array.isArray(value) ? value.map(stringValue) : [value];
}

/** Whether any number of `low` is below any of `high`, in linear time. */
function isAnyBelow(low: XPathValue, high: XPathValue, orEqual: boolean): boolean {
  const [lows, highs] = [low, high].map((side) =>
    scalarsOf(side)
      .map(asNumber)
      .filter((number) => !Number.isNaN(number)),
  );
  if (lows.length === 0 || highs.length === 0) {
    return false;
  }
  const least = lows.reduce((a, b) => Math.min(a, b));
  const most = highs.reduce((a, b) => Math.max(a, b));
  return orEqual ? least <= most : least < most;
}

function hasPair(left: XPathValue, right: XPathValue, isEqual: boolean): boolean {
  const convert = typeof left === 'number' || typeof right === 'number' ? asNumber : asString;
  const lefts = scalarsOf(left).map((one) => convert(one));
  const rights = scalarsOf(right).map((one) => convert(one));
  if (isEqual && rights.length > 1) {
    const set = new Set(rights);
    return lefts.some((one) => set.has(one) && !Number.isNaN(one));
  }
  // Two different values on the right cannot both equal one on the left.
  const differing = rights.filter((one, index) => index === 0 || one !== rights[0]).slice(0, 2);
  return lefts.some((one) => differing.some((other) => (one === other) === isEqual));
}

/** With nodes, it holds if it does for any of them: section 3.4 of XPath 1.0. */
export function compare(operator: Comparison, first: XPathValue, second: XPathValue): boolean {
  const hasBoolean = typeof first === 'boolean' || typeof second === 'boolean';
  if (operator === '=' || operator === '!=') {
    const isEqual = operator === '=';
    return hasBoolean
      ? (asBoolean(first) === asBoolean(second)) === isEqual
      : hasPair(first, second, isEqual);
  }
  const [left, right] = [first, second].map((side) =>
    hasBoolean && Array.isArray(side) ? asBoolean(side) : side,
  );
  const orEqual = operator.endsWith('=');
  return operator.startsWith('<')
    ? isAnyBelow(left, right, orEqual)
    : isAnyBelow(right, left, orEqual);
}
