import type { SymbolNode } from './symbol.js';

interface Flag {
  name: string;
  bits: bigint;
}

/** In the order of their declarations, so that the first of two names for a value wins. */
function entriesOf(enumeration: SymbolNode): SymbolNode[] {
  const members = [...enumeration.lineage()].flatMap((owner) => [
    ...owner.children,
    ...(owner.aliases?.values() ?? []),
  ]);
  return members.filter((member) => !member.isLocal && member.value !== undefined);
}

export function nameOfValue(enumeration: SymbolNode, value: number | string): string | undefined {
  return entriesOf(enumeration).find((entry) => entry.value === value)?.name;
}

/** `1 << 31` is negative, and means the same bit as 2 ** 31. */
function bitsOf(value: number): bigint {
  const bits = BigInt(value);
  return value < 0 ? BigInt.asUintN(value >= -(2 ** 31) ? 32 : 64, bits) : bits;
}

function countBits({ bits }: Flag): number {
  return bits.toString(2).replaceAll('0', '').length;
}

/** A name for several bits wins over their own names. Bits with no name come last, in hex. */
export function namesOfFlags(enumeration: SymbolNode, value: number): string[] {
  const flags = entriesOf(enumeration)
    .filter((entry) => Number.isSafeInteger(entry.value))
    .map((entry) => ({ name: entry.name, bits: bitsOf(entry.value as number) }));
  let left = bitsOf(value);
  if (left === 0n) {
    return [flags.find(({ bits }) => bits === 0n)?.name ?? '0'];
  }
  const wanted = left;
  const chosen: Flag[] = [];
  for (const flag of flags.toSorted((a, b) => countBits(b) - countBits(a))) {
    if ((flag.bits & wanted) === flag.bits && (flag.bits & left) !== 0n) {
      chosen.push(flag);
      left &= ~flag.bits;
    }
  }
  const names = chosen.sort((a, b) => (a.bits < b.bits ? -1 : 1)).map(({ name }) => name);
  return left === 0n ? names : [...names, `0x${left.toString(16)}`];
}
