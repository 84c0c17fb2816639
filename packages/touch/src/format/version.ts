import { describeValue } from '@kit/internal';
import type { Problem } from './diagnostic.js';
import { LATEST, VERSIONS } from './grammar/dialect.js';
import { valueAt } from './pointer.js';

const SCHEMAS =
  'https://raw.githubusercontent.com/microsoft/xbox-game-streaming-tools/main/touch-adaptation-kit/schemas';

/** Only a marker of the version. It is never fetched. */
export function schemaUrl(kind: string, version: string): string {
  return `${SCHEMAS}/${kind}/v${version}/${kind}.json`;
}

/** With no `$schema`, it is the latest. */
export function versionOf(file: unknown, problems: Problem[] = []): number {
  const url = valueAt(file, '/$schema');
  if (typeof url !== 'string' || /\/latest\//i.test(url)) {
    return LATEST;
  }
  const [, major, minor = '0', patch = ''] =
    /(?:^|[/\\])v?(\d)(?:\.(\d))?(?:\.(\d))?[/\\][^/\\]*$/i.exec(url) ?? [];
  const version = Number(`${major}.${minor}${patch}`);
  if (VERSIONS.includes(version)) {
    return version;
  }
  problems.push({
    pointer: '/$schema',
    problem: `${describeValue(url.slice(-50))} names no version from 1 to ${LATEST}, so it is read as ${LATEST}`,
    fix: `Use ${schemaUrl('layout', `${LATEST}`)}`,
    isWarning: true,
  });
  return LATEST;
}
