// A reader that follows docs/isam-format.md and uses none of the package's code.
import { ok } from 'node:assert';
import { crc32 } from 'node:zlib';

const PAGE = 4096;

function isSealed(block) {
  return crc32(block.subarray(0, -4)) === block.readUInt32LE(block.length - 4);
}

class Bytes {
  constructor(buffer, at = 0) {
    Object.assign(this, { buffer, at });
  }

  take(count) {
    this.at += count;
    return this.buffer.subarray(this.at - count, this.at);
  }

  varint() {
    const [byte] = this.take(1);
    return byte < 128 ? byte : byte - 128 + 128 * this.varint();
  }

  integer() {
    const length = this.take(1)[0] - 128;
    const digits = [...this.take(Math.abs(length))].map((byte) => (length < 0 ? 255 - byte : byte));
    const magnitude = digits.reduce((sum, digit) => sum * 256n + BigInt(digit), 0n);
    return length < 0 ? -magnitude : magnitude;
  }

  text() {
    const bytes = this.take(this.varint() >> 1).toString('latin1');
    return bytes.replace(/[\xc0-\xff][\x80-\xbf]+/g, (sequence) => {
      const [lead, ...rest] = Buffer.from(sequence, 'latin1');
      const top = lead & (0x3f >> rest.length);
      return String.fromCodePoint(rest.reduce((code, byte) => code * 64 + (byte & 63), top));
    });
  }
}

const VALUE_READERS = {
  integer: (row) => Number(row.integer()),
  bigint: (row) => row.integer(),
  float: (row) => row.take(8).readDoubleLE(),
  boolean: (row) => row.take(1)[0] === 1,
  text: (row) => row.text(),
  binary: (row) => new Uint8Array(row.take(row.varint())),
  date: (row) => new Date(Number(row.integer())),
  json: (row) => JSON.parse(row.text()),
};

function recordNumberEnding(bytes) {
  const [lead, ...rest] = bytes.subarray(bytes.findLastIndex((byte) => byte >= 128));
  return rest.reduce((id, group) => id * 128 + group, lead & 15);
}

export class FormatReader {
  /** Each tree's entries, by the hex of their keys. */
  trees = new Map();
  reached = [];

  constructor(file, log) {
    this.file = file;
    const headers = [file.subarray(0, PAGE), file.subarray(PAGE, 2 * PAGE)].filter(isSealed);
    const [header] = headers.sort((a, b) => b.readUIntLE(24, 6) - a.readUIntLE(24, 6));
    ok(header.toString('latin1', 0, 8) === '\x89KITDB\r\n' && header.readUInt32LE(8) <= 2);
    for (const [id, root] of this.entriesUnder(header.subarray(40))) {
      const entries = this.entriesUnder(root);
      ok(entries.length === root.readUIntLE(8, 6));
      const byHex = entries.map(([key, value]) => [key.toString('hex'), value]);
      this.trees.set(id.readUInt32BE(), new Map(byHex));
    }
    this.treePages = this.reached.toSorted((a, b) => a - b);
    const map = this.chain(header.subarray(64));
    const pages = Array.from({ length: map.length * 8 }, (_, page) => page);
    this.mappedPages = pages.filter((page) => (map[page >> 3] >> (page & 7)) & 1);
    if (header.readUIntLE(32, 6) !== 0) {
      this.replay(log, header);
    }
  }

  page(link) {
    const number = link.readUInt32LE();
    const page = this.file.subarray(number * PAGE, (number + 1) * PAGE);
    ok(isSealed(page) && page.subarray(8, 16).equals(link.subarray(0, 8)));
    this.reached.push(number);
    return page;
  }

  chain(reference) {
    const parts = [];
    for (let link = reference; link.readUInt32LE() !== 0; ) {
      const page = this.page(link);
      parts.push(page.subarray(24, 4048));
      link = page.subarray(16);
    }
    return Buffer.concat(parts, reference.readUInt32LE(8));
  }

  entriesUnder(link) {
    if (link.readUInt32LE() === 0) {
      return [];
    }
    const node = this.page(link);
    return Array.from({ length: node.readUInt16LE(2) }).flatMap((_, index) => {
      const cell = new Bytes(node, node.readUInt16LE(16 + 2 * index));
      const key = cell.take(cell.varint());
      const field = cell.varint();
      const value = cell.take(field >> 1);
      if (node[1] > 0) {
        return this.entriesUnder(value);
      }
      return [[key, field & 1 ? Buffer.concat([this.chain(value), value.subarray(12)]) : value]];
    });
  }

  replay(log, header) {
    for (let rest = log, number = 1; rest.toString('latin1', 0, 4) === 'KLG1'; number++) {
      const length = rest.readUInt32LE(4);
      const record = rest.subarray(0, Math.ceil((32 + length + 48) / PAGE) * PAGE);
      const isOurs =
        record.readUIntLE(8, 6) === header.readUIntLE(32, 6) &&
        record.readUIntLE(16, 6) === header.readUIntLE(24, 6);
      if (!isSealed(record) || !isOurs || record.readUInt32LE(24) !== number) {
        return;
      }
      for (const changes = new Bytes(record, 32); changes.at < 32 + length; ) {
        this.applyChange(changes);
      }
      rest = rest.subarray(record.length);
    }
  }

  applyChange(changes) {
    const [operation] = changes.take(1);
    const id = changes.varint();
    const tree = this.trees.get(id) ?? new Map();
    this.trees.set(id, tree);
    if (operation === 1) {
      tree.set(changes.take(changes.varint()).toString('hex'), changes.take(changes.varint()));
    } else if (operation === 2) {
      tree.delete(changes.take(changes.varint()).toString('hex'));
    } else {
      changes.varint();
    }
  }

  entries(id) {
    const entries = [...this.trees.get(id)].sort(([a], [b]) => (a < b ? -1 : 1));
    return entries.map(([key, value]) => [Buffer.from(key, 'hex'), value]);
  }

  schema(table) {
    return JSON.parse(this.trees.get(1).get(Buffer.from(table).toString('hex')));
  }

  rows(table) {
    const { columns, trees, blobTree, idColumn = 'id' } = this.schema(table);
    const readers = {
      ...VALUE_READERS,
      blob: (row) => this.blob(blobTree, row.varint(), row.varint()),
    };
    return this.entries(trees[0]).map(([key, value]) => {
      const bytes = new Bytes(value);
      const count = bytes.varint();
      const values = columns.map(({ name, type, nullable }, index) => {
        const isNull = index >= count || (nullable && bytes.take(1)[0] === 0);
        return [name, isNull ? null : readers[type](bytes)];
      });
      return { [idColumn]: recordNumberEnding(key), ...Object.fromEntries(values) };
    });
  }

  blob(tree, number, size) {
    const numberIn = (key) =>
      recordNumberEnding(
        key.subarray(
          0,
          key.findLastIndex((byte) => byte >= 128),
        ),
      );
    const chunks = this.entries(tree).filter(([key]) => numberIn(key) === number);
    const bytes = Buffer.concat(chunks.map(([, chunk]) => chunk));
    ok(bytes.length === size);
    return new Uint8Array(bytes);
  }

  keyEntries(table, key) {
    const { keys, trees } = this.schema(table);
    return this.entries(trees[1 + keys.findIndex(({ name }) => name === key)]);
  }

  idsByKey(table, key) {
    return this.keyEntries(table, key).map((entry) => recordNumberEnding(Buffer.concat(entry)));
  }
}
