// Opens the catalogue for a command, and gets its password if it has one.
import { fileExistsSync } from '@kit/filehdl';
import { hasCode } from '@kit/internal';
import { fullPath } from '@kit/path';
import type { Catalog } from '../catalog/catalog.js';
import { defaultCatalogPath } from '../catalog/location.js';
import type { OpenOptions } from '../catalog/open.js';
import { CabinetError, noCatalog } from '../errors.js';
import { warn } from '../terminal/output.js';
import { promptForPassword } from '../terminal/password.js';

export interface CatalogOptions {
  catalog?: string;
}

const VARIABLE = 'CABINET_PASSWORD';

/** Loaded late, so that a scan's threads are starting meanwhile. */
const opening = () => import('../catalog/open.js');

export class Access {
  readonly path: string;
  /** Set once the catalogue is known to be encrypted. */
  password: string | undefined;

  constructor({ catalog }: CatalogOptions) {
    this.path = catalog === undefined ? defaultCatalogPath() : fullPath(catalog);
  }

  get isEncrypted(): boolean {
    return this.password !== undefined;
  }

  async read(options: OpenOptions = {}): Promise<Catalog> {
    const { openCatalogToRead } = await opening();
    return this.#unlock((password) => openCatalogToRead(this.path, { ...options, password }));
  }

  /** For a catalogue that must exist. */
  async change(): Promise<Catalog> {
    if (!fileExistsSync(this.path)) {
      throw noCatalog(this.path);
    }
    const { openCatalogToWrite } = await opening();
    return this.#unlock((password) => openCatalogToWrite(this.path, { password }));
  }

  /** A new catalogue is encrypted if that is asked for, or if the environment has a password. */
  async createOrChange(encrypt: boolean): Promise<Catalog> {
    const wantsPassword = encrypt || Boolean(process.env.CABINET_PASSWORD);
    if (!fileExistsSync(this.path)) {
      this.password = wantsPassword ? await this.#getPassword(true) : undefined;
      return (await opening()).openCatalogToWrite(this.path, { password: this.password });
    }
    const catalog = await this.change();
    if (wantsPassword && !this.isEncrypted) {
      const message = `${this.path} was made without a password, and only a new catalogue takes one`;
      if (encrypt) {
        catalog.db.close();
        throw new CabinetError('PASSWORD', message);
      }
      warn(`${VARIABLE} is not used: ${message}`);
    }
    return catalog;
  }

  async #getPassword(isNew: boolean): Promise<string> {
    return process.env.CABINET_PASSWORD || promptForPassword('the catalogue', VARIABLE, isNew);
  }

  async #unlock(open: (password: string | undefined) => Catalog): Promise<Catalog> {
    try {
      return open(this.password);
    } catch (error) {
      if (!hasCode(error, 'PASSWORD_REQUIRED')) {
        throw error;
      }
    }
    this.password = await this.#getPassword(false);
    return open(this.password);
  }
}
