import { badDescriptor, type Item, itemsOf, Tag } from './items.js';
import type { Collection, Field, ReportSet } from './report.js';
import { UsageList } from './usage-list.js';
import { FIRST_VENDOR_PAGE, isController, pageOf } from './usages.js';

/** The most that the protocol can announce. */
const LONGEST_DESCRIPTOR = 65_535;
/** Linux's limit. */
const LONGEST_REPORT = 16_384;
const MOST_FIELDS = 16_384;
const DEEPEST = 64;
const WIDEST_FIELD = 32;

const CONSTANT = 0x01;
const VARIABLE = 0x02;
const RELATIVE = 0x04;
const NULL_STATE = 0x40;

interface Globals {
  page: number;
  minimum: number;
  maximum: Pick<Item, 'value' | 'signedValue'>;
  size: number;
  count: number;
  reportId: number;
}

class Parser {
  #globals: Globals = {
    page: 0,
    minimum: 0,
    maximum: { value: 0, signedValue: 0 },
    size: 0,
    count: 0,
    reportId: 0,
  };
  #usages = new UsageList();
  #usesReportIds = false;
  #fieldCount = 0;
  readonly #pushed: Globals[] = [];
  readonly #collections: Collection[] = [];
  readonly #reports = new Map<number, { bits: number; fields: Field[] }>();

  parse(bytes: Uint8Array): ReportSet {
    for (const item of itemsOf(bytes)) {
      this.#readGlobal(item);
      this.#readLocal(item);
      this.#readMain(item);
    }
    if (this.#collections.length > 0) {
      throw badDescriptor(bytes.length, 'it ends inside a collection');
    }
    const idLength = this.#usesReportIds ? 1 : 0;
    const reports = [...this.#reports].map(([id, { bits, fields }]) => ({
      id,
      length: idLength + Math.ceil(bits / 8),
      fields: fields.map((field) => ({ ...field, bitOffset: 8 * idLength + field.bitOffset })),
    }));
    return { usesReportIds: this.#usesReportIds, reports };
  }

  #readGlobal(item: Item): void {
    const globals = this.#globals;
    switch (item.tag) {
      case Tag.UsagePage:
        globals.page = item.value & 0xffff;
        break;
      case Tag.LogicalMinimum:
        globals.minimum = item.signedValue;
        break;
      case Tag.LogicalMaximum:
        globals.maximum = item;
        break;
      case Tag.ReportSize:
        globals.size = item.value;
        break;
      case Tag.ReportCount:
        globals.count = item.value;
        break;
      case Tag.ReportId:
        if (item.value < 1 || item.value > 255) {
          throw badDescriptor(item.offset, `the report id ${item.value} is not from 1 to 255`);
        }
        globals.reportId = item.value;
        this.#usesReportIds = true;
        break;
      case Tag.Push:
        enter(this.#pushed, { ...globals }, item);
        break;
      case Tag.Pop:
        this.#globals = leave(this.#pushed, item, 'Pop has no Push');
        break;
    }
  }

  #readLocal(item: Item): void {
    const { page } = this.#globals;
    switch (item.tag) {
      case Tag.Usage:
        this.#usages.add(item, page);
        break;
      case Tag.UsageMinimum:
        this.#usages.setBound('minimum', item, page);
        break;
      case Tag.UsageMaximum:
        this.#usages.setBound('maximum', item, page);
        break;
      case Tag.Delimiter:
        this.#usages.delimit(item.value !== 0);
        break;
    }
  }

  #readMain(item: Item): void {
    switch (item.tag) {
      case Tag.Input:
        this.#addInput(item);
        break;
      case Tag.Collection:
        enter(this.#collections, { usage: this.#usages.at(0) }, item);
        break;
      case Tag.EndCollection:
        leave(this.#collections, item, 'End Collection has no Collection');
        break;
      case Tag.Output:
      case Tag.Feature:
        break;
      default:
        return;
    }
    this.#usages = new UsageList();
  }

  #addInput(item: Item): void {
    const { reportId, size, count } = this.#globals;
    const report = this.#reports.get(reportId) ?? { bits: 0, fields: [] };
    this.#reports.set(reportId, report);
    const start = report.bits;
    report.bits += size * count;
    if (report.bits > 8 * LONGEST_REPORT) {
      throw badDescriptor(item.offset, `a report is longer than ${LONGEST_REPORT} bytes`);
    }
    if (!(item.value & CONSTANT) && size > 0 && size <= WIDEST_FIELD) {
      report.fields.push(...this.#fieldsOf(item, start));
    }
  }

  #fieldsOf(item: Item, start: number): Field[] {
    const { page, size, count, minimum, maximum } = this.#globals;
    const list = this.#usages;
    list.settlePage(page);
    const pages = list.ranges.length > 0 ? list.ranges.map(({ first }) => pageOf(first)) : [page];
    if (pages.every((one) => one >= FIRST_VENDOR_PAGE)) {
      return [];
    }
    this.#fieldCount += count;
    if (this.#fieldCount > MOST_FIELDS) {
      throw badDescriptor(item.offset, `it has more than ${MOST_FIELDS} input fields`);
    }
    const isArray = !(item.value & VARIABLE);
    const usages: number[] = isArray
      ? Array(count).fill(list.take(1, page)[0])
      : list.take(count, page);
    const fields = usages.map((usage, index) => ({
      usage,
      bitOffset: start + index * size,
      bitSize: size,
      minimum,
      // Many devices write 255 as the single byte that strictly means -1.
      maximum: minimum < 0 ? maximum.signedValue : maximum.value,
      choices: isArray ? list : undefined,
      isRelative: (item.value & RELATIVE) !== 0,
      hasNull: (item.value & NULL_STATE) !== 0,
      isReversed: false,
      application: this.#collections.at(0),
      controller: this.#collections.findLast((collection) => isController(collection.usage)),
    }));
    return fields.filter(({ usage }) => isArray || pageOf(usage) < FIRST_VENDOR_PAGE);
  }
}

function enter<Level>(stack: Level[], level: Level, item: Item): void {
  if (stack.push(level) > DEEPEST) {
    throw badDescriptor(item.offset, `it nests more than ${DEEPEST} deep`);
  }
}

function leave<Level>(stack: Level[], item: Item, problem: string): Level {
  const level = stack.pop();
  if (!level) {
    throw badDescriptor(item.offset, problem);
  }
  return level;
}

export function parseDescriptor(bytes: Uint8Array): ReportSet {
  if (bytes.length === 0) {
    throw badDescriptor(0, 'it is empty');
  }
  if (bytes.length > LONGEST_DESCRIPTOR) {
    throw badDescriptor(LONGEST_DESCRIPTOR, 'it is longer than HID allows');
  }
  return new Parser().parse(bytes);
}
