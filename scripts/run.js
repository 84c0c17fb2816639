// The root scripts. Each installs and builds what it needs, so a fresh clone needs only Node.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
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

const scripts = {
  start: (args) => buildAndRun('cabinet', args),
  bench: (args) => buildAndRun('bench', args),
  build: (args) => turbo(['build', ...args], 1),
  test: (args) => {
    pnpm(['run', 'lint'], 1);
    turbo(['typecheck', 'test', '--concurrency=2', ...args], 1);
  },
};

const [name, ...args] = process.argv.slice(2);
pnpm(['install', '--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false']);
scripts[name](args);
