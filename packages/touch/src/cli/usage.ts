import { readCommand, UsageError } from '@kit/internal/command-line';
import { FOUR_NUMBERS } from '../bundle/settings.js';

export const USAGE = `Usage: kit-touch <command> [options]

  create <folder>          Start a bundle in a new or empty folder
  verify [bundle]          Check its layouts, context and images
  pack [bundle] [file]     Verify it, and write a .takx file. Default: <its folder's name>.takx
  unpack <file> [folder]   Turn a .takx file back into a folder. Default: the file's name
  convert <file> [folder]  Turn an old layout set into a bundle. Default: the file's name
  serve [bundle]           Preview it on localhost, and reload when a file changes

A bundle is a folder or a .takx file. Default: the current folder.

  --template <name>         standard-pad, fight-stick or menu (create)
  --json                    Print the diagnostics as JSON (verify)
  --strict                  Fail on warnings too (verify)
  --bundle-version <v>      Four numbers, in place of the bundle's own version (pack)
  --no-asset-optimization   Leave the PNG files as they are (pack)
  --no-verify               Pack it even if it has errors (pack)
  --port <n>                Default: any free one (serve)
  -h, --help
  -V, --version`;

export interface Flags {
  template: string;
  json: boolean;
  strict: boolean;
  bundleVersion: string | undefined;
  optimizeAssets: boolean;
  verify: boolean;
  port: number;
}

const COMMANDS = {
  create: { paths: [1, 1], options: ['template'] },
  verify: { paths: [0, 1], options: ['json', 'strict'] },
  pack: { paths: [0, 2], options: ['bundle-version', 'no-asset-optimization', 'no-verify'] },
  unpack: { paths: [1, 2], options: [] },
  convert: { paths: [1, 2], options: [] },
  serve: { paths: [0, 1], options: ['port'] },
} as const;

export type CommandName = keyof typeof COMMANDS;

export function readCommandLine(args: string[]): {
  name: CommandName | 'help' | 'version';
  paths: string[];
  flags: Flags;
} {
  const { name, paths, given } = readCommand(args, COMMANDS, [
    'template',
    'bundle-version',
    'port',
  ]);
  // Microsoft's tool sets the bundle's version so. A ported script must not pass and pack nothing.
  if (name === 'version' && paths.length > 0) {
    throw new UsageError("--version stands alone; to set a bundle's, use pack --bundle-version");
  }
  const bundleVersion = given.get('bundle-version');
  if (bundleVersion !== undefined && !FOUR_NUMBERS.test(bundleVersion)) {
    throw new UsageError(
      `--bundle-version must be four numbers such as 1.0.0.0, got ${bundleVersion}`,
    );
  }
  const port = given.get('port') ?? '0';
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new UsageError(`--port must be a number up to 65535, got ${port}`);
  }
  const flags = {
    template: given.get('template') ?? 'standard-pad',
    json: given.has('json'),
    strict: given.has('strict'),
    bundleVersion,
    optimizeAssets: !given.has('no-asset-optimization'),
    verify: !given.has('no-verify'),
    port: Number(port),
  };
  return { name, paths, flags };
}
