import { coded, hasCorpus } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { parseReportDescriptor } from '../src/index.js';
import { corpusDevice, corpusNames, hex, PS3_STYLE } from './support.js';

function decoded(descriptor, report) {
  return parseReportDescriptor(hex(descriptor))
    .decode(hex(report))
    .map(
      ({ usagePage, usage, value }) => `${usagePage.toString(16)}:${usage.toString(16)}=${value}`,
    )
    .join(' ');
}

test.skipIf(!hasCorpus)('every report of the corpus decodes as hid-tools has it', () => {
  let count = 0;
  for (const name of corpusNames()) {
    const { hid, reports } = corpusDevice(name);
    const descriptor = parseReportDescriptor(hid.descriptor);
    for (const report of reports) {
      expect(descriptor.decode(hex(report.hex)), `${name} ${report.hex}`).toEqual(report.fields);
      count++;
    }
  }
  expect(count).toBeGreaterThan(280);
});

test.each([
  [
    'fields that cross bytes',
    '0501 0930 0931 1500 26ff0f 750c 9502 8102',
    '21 43 65',
    '1:30=801 1:31=1620',
  ],
  ['signed fields', '0501 0930 0931 15f8 2507 7504 9502 8102', '8f', '1:30=-1 1:31=-8'],
  ['a single bit is never signed', '0509 0901 15ff 2500 7501 9501 8102', '01', '9:1=1'],
  [
    '32 bits off a byte boundary',
    '7504 9501 8101 0501 0930 1500 27ffffffff 7520 8102',
    'f0ffffff0f',
    '1:30=4294967295',
  ],
  [
    'signed 32 bits',
    '0501 0930 1700000080 27ffffff7f 7520 9501 8102',
    '00000080',
    '1:30=-2147483648',
  ],
  [
    'a wider field only takes its room',
    '0501 0930 7540 9501 8102 0931 7508 8102',
    '0102030405060708 09',
    '1:31=9',
  ],
  ['the last usage repeats', '0501 0930 0931 7508 9503 8102', '010203', '1:30=1 1:31=2 1:31=3'],
  ['spare usages are dropped', '0509 1901 29ff 7508 9501 8102', '07', '9:1=7'],
  ['a 4-byte usage has its own page', '0509 0b30000100 7508 9501 8102', '05', '1:30=5'],
  ['a page named after its usages', '0501 1901 2902 0509 7508 9502 8102', '0100', '9:1=1 9:2=0'],
  ['two pages in one item', '0501 0930 0502 09c4 7508 9502 8102', '0102', '1:30=1 2:c4=2'],
  [
    'push and pop',
    '0501 7508 9501 a4 0509 7510 0901 8102 b4 0930 8102',
    '010203',
    '9:1=513 1:30=3',
  ],
  [
    'aliases between delimiters',
    '0501 a901 0930 0933 a900 0931 7508 9502 8102',
    '0102',
    '1:30=1 1:31=2',
  ],
  ['a long item', 'fe02 01 aabb 0501 0930 7508 9501 8102', '09', '1:30=9'],
  [
    'output and feature items take no room',
    '0501 7508 9501 0933 9102 0934 b102 0930 8102',
    '09',
    '1:30=9',
  ],
  ['an array', '0507 1900 29ff 1500 2565 7508 9504 8100', '04 00 66 2c', '7:4=1 7:2c=1'],
  ['an array from 1', '0509 0905 0909 1501 2502 7508 9503 8100', '02 00 01', '9:9=1 9:5=1'],
  ['255 written as one byte', '0507 1900 29ff 1500 25ff 7508 9501 8100', 'e0', '7:e0=1'],
  ['vendor pages are left out', '0600ff 0901 7508 9501 8102 0501 0930 8102', '0102', '1:30=2'],
  [
    'a report id',
    '0501 7508 9501 8501 0930 8102 8502 0931 8102 8501 0932 8102',
    '01 0506',
    '1:30=5 1:32=6',
  ],
  ['an unknown report id', '0501 7508 9501 8501 0930 8102', '0705', ''],
])('%s', (_, descriptor, report, expected) => {
  expect(decoded(descriptor, report)).toBe(expected);
});

test('the layout of each report is given', () => {
  const { usesReportIds, reports } = parseReportDescriptor(PS3_STYLE);
  expect(usesReportIds).toBe(false);
  expect(reports).toMatchObject([{ id: 0, length: 7 }]);
  expect(reports[0].fields[18]).toEqual({
    usagePage: 1,
    usage: 0x31,
    isArray: false,
    bitOffset: 32,
    bitSize: 8,
    logicalMinimum: 0,
    logicalMaximum: 255,
  });
});

test('a short report is a coded error, and a long one is cut', () => {
  const { decode } = parseReportDescriptor(PS3_STYLE);
  expect(() => decode(new Uint8Array(6))).toThrow(coded('SHORT_REPORT', '6 of the 7 bytes'));
  expect(() => decode(new Uint8Array(0))).toThrow(coded('SHORT_REPORT'));
  expect(() => decode([1, 2])).toThrow(coded('INVALID_ARGUMENT'));
  expect(decode(new Uint8Array(300))).toHaveLength(21);
});

describe('a bad descriptor is refused with its cause', () => {
  test.each([
    ['', 'it is empty'],
    ['0501 26ff', 'at byte 2: it ends in the middle of an item'],
    ['fe09 0100', 'in the middle of an item'],
    ['a101', 'ends inside a collection'],
    ['c0', 'End Collection has no Collection'],
    ['b4', 'Pop has no Push'],
    ['8500', 'report id 0'],
    ['860001', 'report id 256'],
    ['77ffffffff 97ffffffff 8102', 'longer than 16384 bytes'],
    ['0509 7501 97ffff0100 8102', 'more than 16384 input fields'],
  ])('%s', (bytes, message) => {
    expect(() => parseReportDescriptor(hex(bytes))).toThrow(coded('BAD_DESCRIPTOR', message));
  });

  test.each([
    ['a100', 65, 'more than 64 deep'],
    ['a4', 65, 'more than 64 deep'],
    ['0901', 1025, 'more than 1024 usages'],
    ['00', 65_536, 'longer than HID allows'],
  ])('%s, %i times', (item, count, message) => {
    const bytes = hex(item.repeat(count));
    expect(() => parseReportDescriptor(bytes)).toThrow(coded('BAD_DESCRIPTOR', message));
  });
});
