import { someBytes } from '@kit/internal';
import { checkArgument, InputError } from '../errors.js';
import { parseDescriptor } from './descriptor.js';
import { type Field, type ReportSet, readChoice, readField } from './report.js';
import { FIRST_VENDOR_PAGE, idOf, pageOf } from './usages.js';

/** The value that a report gives one HID usage. */
export interface DecodedField {
  usagePage: number;
  usage: number;
  /** As sent: not scaled, and not clamped to the logical range. */
  value: number;
}

/** Where a usage lies in a report. */
export interface ReportField {
  readonly usagePage: number;
  /** For a slot of an array, the first usage that it can hold. */
  readonly usage: number;
  readonly isArray: boolean;
  /** From the start of the report, with its id. */
  readonly bitOffset: number;
  readonly bitSize: number;
  readonly logicalMinimum: number;
  readonly logicalMaximum: number;
}

/** The fields of the report with one id. */
export interface ReportLayout {
  /** 0 if the device uses no ids. */
  readonly id: number;
  /** In bytes, with its id. */
  readonly length: number;
  readonly fields: readonly ReportField[];
}

/** A device's input reports, without padding, vendor pages, and fields wider than 32 bits. */
export interface ReportDescriptor {
  readonly usesReportIds: boolean;
  readonly reports: readonly ReportLayout[];
  /** The fields of one report, in order. An unknown id has none. A short report throws. */
  decode(report: Uint8Array): DecodedField[];
}

/** Reads a HID report descriptor, which can then decode its device's reports. */
export function parseReportDescriptor(bytes: Uint8Array): ReportDescriptor {
  checkArgument('the descriptor', bytes, someBytes);
  const set = parseDescriptor(bytes);
  return {
    usesReportIds: set.usesReportIds,
    reports: set.reports.map((report) => ({ ...report, fields: report.fields.map(describeField) })),
    decode: (report) => decode(set, report),
  };
}

function describeField(field: Field): ReportField {
  return {
    usagePage: pageOf(field.usage),
    usage: idOf(field.usage),
    isArray: field.choices !== undefined,
    bitOffset: field.bitOffset,
    bitSize: field.bitSize,
    logicalMinimum: field.minimum,
    logicalMaximum: field.maximum,
  };
}

function decode({ usesReportIds, reports }: ReportSet, report: Uint8Array): DecodedField[] {
  checkArgument('the report', report, someBytes);
  if (report.length === 0) {
    throw new InputError('SHORT_REPORT', 'the report is empty');
  }
  const layout = reports.find(({ id }) => !usesReportIds || id === report[0]);
  if (layout && report.length < layout.length) {
    const message = `the report has ${report.length} of the ${layout.length} bytes that its descriptor declares`;
    throw new InputError('SHORT_REPORT', message);
  }
  const decoded: DecodedField[] = [];
  for (const field of layout?.fields ?? []) {
    const usage = field.choices ? readChoice(report, field) : field.usage;
    if (usage >= 0 && pageOf(usage) < FIRST_VENDOR_PAGE) {
      const value = field.choices ? 1 : readField(report, field);
      decoded.push({ usagePage: pageOf(usage), usage: idOf(usage), value });
    }
  }
  return decoded;
}
