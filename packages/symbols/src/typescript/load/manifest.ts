import { dirname, join } from 'node:path';
import { isRecord, messageOf } from '@kit/internal';
import { remembered } from '../../collections.js';
import { SymbolsError } from '../../errors.js';
import type { Disk } from './disk.js';

/** A package.json. */
export interface Manifest {
  folder: string;
  name: string | undefined;
  fields: Record<string, unknown>;
}

/** Finds the package that a folder belongs to. */
export class Manifests {
  readonly #byFolder = new Map<string, Manifest | undefined>();

  constructor(private readonly disk: Disk) {}

  /** It passes over one that only sets `type` for a folder of builds. */
  nearest(folder: string): Manifest | undefined {
    return remembered(this.#byFolder, folder, () => {
      const manifest = this.#read(folder);
      const isPackage = manifest && Object.keys(manifest.fields).some((key) => key !== 'type');
      if (isPackage || dirname(folder) === folder) {
        return manifest;
      }
      return this.nearest(dirname(folder));
    });
  }

  #read(folder: string): Manifest | undefined {
    const path = join(folder, 'package.json');
    const text = this.disk.read(path);
    if (text === undefined) {
      return undefined;
    }
    try {
      const parsed: unknown = JSON.parse(text);
      const fields = isRecord(parsed) ? parsed : {};
      const name = typeof fields.name === 'string' && fields.name ? fields.name : undefined;
      return { folder, name, fields };
    } catch (error) {
      const message = `${path} is not JSON: ${messageOf(error)}`;
      throw new SymbolsError('BAD_CONFIG', message, { cause: error });
    }
  }
}
