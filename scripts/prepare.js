// npm runs this when it installs the repository from git. pnpm runs it after every install in a
// checkout, where there is nothing to do.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { manifestIn, root } from './workspace.js';

const isPnpm = process.env.npm_config_user_agent?.startsWith('pnpm');

if (!isPnpm && !existsSync(join(root, 'dist', 'package.json'))) {
  // npm hands its own settings on, and `--global` among them would send pnpm's install astray.
  const { npm_config_global, npm_config_prefix, npm_config_location, ...env } = process.env;
  execSync(`npx -y ${manifestIn(root).packageManager} run bundle`, {
    cwd: root,
    env,
    stdio: 'inherit',
  });
}
