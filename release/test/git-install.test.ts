import { pathToFileURL } from 'node:url';
import { tempDir } from '@kit/internal/testing';
import { test } from 'vitest';
import { root } from '../../scripts/workspace.js';
import { expectWorkingCabinet } from './cabinet.js';
import { run } from './support.js';

// It installs and builds the last commit from nothing, which takes minutes.
test.runIf(process.env.KIT_SLOW_TESTS)(
  'installing the repository from git gives a working cabinet',
  { timeout: 900_000 },
  async () => {
    const project = tempDir({ 'package.json': '{}' });
    run('npm', ['install', '--no-audit', `git+${pathToFileURL(root)}`], project);
    await expectWorkingCabinet(project, 'node_modules/kit/dist/cabinet/cli.js');
  },
);
