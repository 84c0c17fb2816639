import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';

export const CLI = createRequire(import.meta.url).resolve('@kit/cabinet/dist/cli.js');

export function cabinet(catalog: string, ...args: string[]): string {
  return execFileSync(process.execPath, [CLI, ...args, '--catalog', catalog], { encoding: 'utf8' });
}
