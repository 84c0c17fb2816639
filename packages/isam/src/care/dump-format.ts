// A dump is lines of JSON: a heading, each table followed by its rows, and an ending.
import type { ColumnSchema } from '../codec/column.js';

export const DUMP_FORMAT = 'kit-isam-dump';
export const DUMP_VERSION = 1;

/** How a type that JSON lacks is written. Reading gives any other value back, to be refused. */
interface TextForm {
  write(value: never): unknown;
  read(json: unknown): unknown;
}

const SPECIAL_FLOATS = ['NaN', 'Infinity', '-Infinity', '-0'];
const MOMENT =
  /^([-+\d]{10,13})[T ](\d\d:\d\d:\d\d)(?:\.(\d{1,3})0*)?(?:Z|([-+])([01]\d|2[0-3]):?([0-5]\d))$/;
const BIGINT = /^-?\d{1,160}$/;

export function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
}

/** Node skips what is not base64, which would lose bytes in silence. */
export function fromBase64(json: unknown): unknown {
  const bytes = typeof json === 'string' ? Buffer.from(json, 'base64') : undefined;
  return bytes && bytes.toString('base64') === json ? bytes : json;
}

/** Only with a time zone, since without one the same text is another moment on another machine. */
function dateIn(json: unknown): Date | undefined {
  const parts = typeof json === 'string' ? MOMENT.exec(json) : null;
  if (!parts) {
    return undefined;
  }
  const [, day, time, fraction = '', sign, hours = 0, minutes = 0] = parts;
  const asUtc = `${day}T${time}.${fraction.padEnd(3, '0')}Z`;
  const offset = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -60_000 : 60_000);
  // `Date` would take the 30th of February for a day in March.
  return new Date(asUtc).toJSON() === asUtc ? new Date(Date.parse(asUtc) - offset) : undefined;
}

export const TEXT_FORMS: Partial<Record<ColumnSchema['type'], TextForm>> = {
  bigint: {
    write: String,
    read: (json) => (typeof json === 'string' && BIGINT.test(json) ? BigInt(json) : json),
  },
  float: {
    write(value: number) {
      if (Object.is(value, -0)) {
        return '-0';
      }
      return Number.isFinite(value) ? value : String(value);
    },
    read: (json) => (SPECIAL_FLOATS.includes(json as string) ? Number(json) : json),
  },
  binary: { write: toBase64, read: fromBase64 },
  date: { write: (value: Date) => value.toISOString(), read: (json) => dateIn(json) ?? json },
  blob: { write: ({ size }: { size: number }) => ({ size }), read: (json) => json },
};
