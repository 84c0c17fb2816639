import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** Where the platform keeps an application's data. */
function dataDirectory(): string {
  const { XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  if (XDG_DATA_HOME && isAbsolute(XDG_DATA_HOME)) {
    return XDG_DATA_HOME;
  }
  if (process.platform === 'win32') {
    return LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local');
  }
  if (process.platform === 'darwin') {
    return join(homedir(), 'Library', 'Application Support');
  }
  return join(homedir(), '.local', 'share');
}

export function defaultCatalogPath(): string {
  return join(dataDirectory(), 'cabinet', 'catalog.kit');
}
