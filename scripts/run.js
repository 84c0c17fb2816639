// The root scripts. Each installs and builds what it needs, so a fresh clone needs only Node.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { published, root, tarballOf, withSiblings } from './workspace.js';

const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1' };

function run(command, args, options) {
  const result = spawnSync(command, args, { cwd: root, env, stdio: 'inherit', ...options });
  if (result.error) {
    throw result.error;
  }
  if (result.status !== 0) {
    process.exit(result.status ?? 1);
  }
}

/** Runs the pnpm that started this script. Its output goes to stderr unless `stdout` is 1. */
function pnpm(args, stdout = 2) {
  const program = process.env.npm_execpath ?? '';
  if (!program.includes('pnpm')) {
    console.error('Run this script with pnpm: npx -y pnpm@10.34.9 <script>');
    process.exit(2);
  }
  const options = { stdio: ['inherit', stdout, 'inherit'] };
  if (/\.[cm]?js$/.test(program)) {
    run(process.execPath, [program, ...args], options);
  } else {
    run(program, args, options);
  }
}

function turbo(args, stdout) {
  pnpm(['exec', 'turbo', 'run', ...args], stdout);
}

function buildAndRun(app, args) {
  turbo(['build', `--filter=./apps/${app}`, '--output-logs=errors-only']);
  // Relative paths in the arguments mean what they did where the command was typed.
  const cwd = process.env.INIT_CWD ?? root;
  run(process.execPath, [`${root}apps/${app}/dist/cli.js`, ...args], { cwd });
}

function chosenPackages(names) {
  try {
    return names.length > 0 ? withSiblings(names) : published;
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}

function packTarballs(names) {
  const packages = chosenPackages(names);
  const folder = join(root, 'tarballs');
  const filters = packages.map(({ manifest }) => `--filter=${manifest.name}`);
  mkdirSync(folder, { recursive: true });
  turbo(['build', ...filters, '--output-logs=errors-only']);
  pnpm([...filters, 'pack', '--pack-destination', folder], 'ignore');
  // All in one line, or npm would look for the others in its registry.
  console.error('In your project, run:');
  console.log(
    `npm install ${packages.map((one) => `"${join(folder, tarballOf(one))}"`).join(' ')}`,
  );
}

const scripts = {
  start: (args) => buildAndRun('cabinet', args),
  bench: (args) => buildAndRun('bench', args),
  build: (args) => turbo(['build', ...args], 1),
  tarballs: packTarballs,
  bundle: () => {
    // Types would take most of the time, and nothing here needs them.
    pnpm(['--filter=@kit/cabinet...', 'run', 'build', '--no-dts', '--silent']);
    run(process.execPath, ['scripts/bundle-cabinet.js']);
  },
  api: () => {
    turbo(['build', '--output-logs=errors-only']);
    pnpm(['--filter=@kit/release', 'test', 'api', '--update'], 1);
  },
  test: (args) => {
    pnpm(['run', 'lint'], 1);
    turbo(['typecheck', 'test', '--concurrency=2', ...args], 1);
  },
};

const [name, ...args] = process.argv.slice(2);
// Quietly, or it would warn of each command that is not built yet.
const quiet = ['--loglevel=error', '--config.confirmModulesPurge=false'];
pnpm(['install', '--frozen-lockfile', '--prod=false', ...quiet]);
scripts[name](args);
