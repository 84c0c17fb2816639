import type { OpenOptions, ResultSet, ResultSetOptions } from './api.js';
import { RunSequence } from './disk/run-sequence.js';
import { openSaved, type SavedSet } from './disk/saved-file.js';
import { checkOptions, ResultSetError } from './errors.js';
import { SortedSet } from './result-set.js';
import { CREATE_RULES, OPEN_RULES, type Settings, settingsOf } from './settings.js';

/**
 * An empty set that sorts in bounded memory, and spills the rest to disk.
 *
 * @example
 * using words = createResultSet({ codec: textCodec });
 * words.add('pear');
 * words.add('apple');
 * words.finalize();
 * console.log([...words]);
 */
export function createResultSet<Entry = Uint8Array>(
  options: ResultSetOptions<Entry> = {},
): ResultSet<Entry> {
  checkOptions('createResultSet', options, CREATE_RULES);
  return new SortedSet(settingsOf(options));
}

/**
 * The finalized set that {@link ResultSet.flush} wrote. Give the codec and the comparison that it
 * had. The file changes only if the set is flushed to it again.
 */
export function openResultSet<Entry = Uint8Array>(
  path: string,
  options: OpenOptions<Entry> = {},
): ResultSet<Entry> {
  checkOptions('openResultSet', options, OPEN_RULES);
  const saved = openSaved(path);
  const { run, dropDuplicates } = saved;
  const settings = settingsOf({ ...options, dropDuplicates, entrySize: run.entrySize });
  const mismatch = mismatchOf(saved, settings);
  if (mismatch) {
    run.file.close();
    throw new ResultSetError('OPTIONS_MISMATCH', `${path} was written ${mismatch}`);
  }
  return new SortedSet(settings, new RunSequence(run, settings, false));
}

function mismatchOf({ codecName, hasCompare }: SavedSet, settings: Settings): string | undefined {
  if (codecName !== settings.format.name) {
    return `with the codec ${JSON.stringify(codecName)}, not ${JSON.stringify(settings.format.name)}`;
  }
  if (hasCompare === settings.order.isBytewise) {
    return hasCompare ? 'with a compare function; pass it again' : 'without a compare function';
  }
  return undefined;
}
