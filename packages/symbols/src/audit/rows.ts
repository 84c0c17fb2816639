import { portablePath } from '../files.js';
import type { ReferenceNode, ReferenceRole } from '../table/reference.js';
import type { Place } from '../table/source.js';
import type { SymbolKind, SymbolNode } from '../table/symbol.js';
import { countUses } from './usage.js';

/** A symbol and a place, as plain data. What is not known is empty, or 0. */
export interface Description {
  kind: SymbolKind;
  name: string;
  fullName: string;
  /** The full name after renames. */
  targetFullName: string;
  library: string;
  /** The class, interface or enumeration that holds it; else its module or its library. */
  className: string;
  type: string;
  declaration: string;
  /** An absolute path. */
  file: string;
  /** The same from the table's root, with forward slashes. */
  path: string;
  line: number;
  column: number;
  /** Trimmed, and cut to 400 characters around the place. */
  sourceLine: string;
}

/** A symbol, at its declaration. */
export interface DefinitionRow extends Description {
  /** How many references call, construct, read, write, extend or take the type of it. */
  uses: number;
}

/** A symbol, at a place that names it. */
export interface ReferenceRow extends Description {
  role: ReferenceRole;
  /** The full name of the symbol whose code this is. */
  container: string;
  start: number;
  end: number;
}

function classNameOf(symbol: SymbolNode): string {
  let holder = symbol.containingClass ?? symbol;
  if (holder === symbol) {
    while (holder.parent && holder.kind !== 'module') {
      holder = holder.parent;
    }
  }
  return holder.name;
}

function describe(symbol: SymbolNode, place: Place | undefined, path: string): Description {
  return {
    kind: symbol.kind,
    name: symbol.name,
    fullName: symbol.fullName,
    targetFullName: symbol.targetFullName,
    library: symbol.library.name,
    className: classNameOf(symbol),
    type: symbol.type ?? '',
    declaration: symbol.declaration ?? '',
    file: place?.file ?? '',
    path,
    line: place?.line ?? 0,
    column: place?.column ?? 0,
    sourceLine: place?.sourceLine ?? '',
  };
}

export function definitionRow(symbol: SymbolNode, root: string): DefinitionRow {
  const { place } = symbol;
  const path = symbol.source?.path ?? (place ? portablePath(root, place.file) : '');
  return { ...describe(symbol, place, path), uses: countUses(symbol) };
}

export function referenceRow(reference: ReferenceNode): ReferenceRow {
  const { symbol, source, role, start, end } = reference;
  const description = describe(symbol, source.placeOf(start), source.path);
  return { ...description, role, container: reference.container.fullName, start, end };
}
