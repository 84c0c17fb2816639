import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Benchmark, Measurement } from './benchmark.js';

const MANIFEST = createRequire(import.meta.url).resolve('@kit/symbols/package.json');
/** The compiler and rxjs are the package's own development dependencies. */
const fromPackage = createRequire(MANIFEST).resolve;

/** Each gives the folder of a project whose sources are in `src`. */
const PROJECTS: Record<string, (folder: string) => string> = {
  rxjs: (folder) => join(folder, 'rxjs'),
  '@kit/isam': () => join(dirname(MANIFEST), '../isam'),
  '@kit/path': () => join(dirname(MANIFEST), '../path'),
};

const KIT_PROGRAM = `
  const [entry, project, work] = process.argv.slice(1);
  const { loadProject } = await import(entry);
  const symbols = loadProject(project);
  if (work === 'unused') symbols.unused();
  for (const { file } of symbols.libraries[0].children) console.log(file);`;

/** Times a whole process, as a user waits for it. The answer is how many sources it read. */
function time(work: string, project: string, args: string[]): Measurement {
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  const cost = performance.now() - start;
  const sources = join(project, 'src').replaceAll('\\', '/');
  const files = stdout.replaceAll('\\', '/').split('\n');
  const answer = files.filter((file) => file.startsWith(sources)).length;
  if (answer === 0) {
    throw new Error(`${work} read no files: ${stderr}`);
  }
  return { work: `${work}, ms`, cost, answer };
}

function measure(
  folder: string,
  argsFor: (project: string, work: string) => string[],
): Measurement[] {
  return Object.entries(PROJECTS).flatMap(([name, folderOf]) => {
    const project = folderOf(folder);
    return [
      time(`Load ${name}`, project, argsFor(project, 'load')),
      time(`Load ${name} and list what is unused`, project, argsFor(project, 'unused')),
    ];
  });
}

export const symbols: Benchmark = {
  startsPrograms: true,
  prepare(folder) {
    const [from, to] = [dirname(fromPackage('rxjs/package.json')), PROJECTS.rxjs(folder)];
    cpSync(join(from, 'src'), join(to, 'src'), { recursive: true });
    cpSync(join(from, 'package.json'), join(to, 'package.json'));
    cpSync(join(from, 'tsconfig.json'), join(to, 'base.json'));
    // With these, tsc neither keeps anything between rounds nor spends time on checking libraries.
    const compilerOptions = { incremental: false, skipLibCheck: true, types: [] };
    const config = { extends: './base.json', compilerOptions, include: ['src'] };
    writeFileSync(join(to, 'tsconfig.json'), JSON.stringify(config));
  },
  contenders: {
    kit(folder) {
      const entry = pathToFileURL(fromPackage('@kit/symbols/typescript')).href;
      const program = ['--input-type=module', '--eval', KIT_PROGRAM, entry];
      return measure(folder, (project, work) => [...program, project, work]);
    },
    'tsc --noEmit'(folder) {
      const tsc = [fromPackage('typescript/bin/tsc'), '--noEmit', '--listFiles', '--project'];
      return measure(folder, (project) => [...tsc, project]);
    },
  },
};
