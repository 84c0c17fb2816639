import { messageOf, printable } from '@kit/internal';
import {
  type Bundle,
  type Diagnostic,
  type Layout,
  loadLayout,
  openBundle,
  TouchError,
} from '@kit/touch';

/** Something to try on the stage. */
export interface Trial {
  name: string;
  layout?: Layout | Bundle;
  layoutName?: string;
}

export interface Opened {
  trials: Trial[];
  problems: string[];
}

const LARGEST_FILE = 100e6;
const MOST_PROBLEMS = 20;
const CONTEXT = /context\.json$/i;

function describe(file: string, { line, message }: Diagnostic): string {
  return `${file}${line ? `, line ${line}` : ''}: ${message}`;
}

function problemsOf(file: string, error: unknown): string[] {
  const diagnostics = error instanceof TouchError ? error.diagnostics : [];
  return diagnostics.length > 0
    ? diagnostics.map((diagnostic) => describe(file, diagnostic))
    : [`${file}: ${messageOf(error)}`];
}

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > LARGEST_FILE) {
    throw new Error('it is larger than 100 MB');
  }
  return new Uint8Array(await file.arrayBuffer());
}

function addBundle(opened: Opened, file: string, bundle: Bundle): void {
  const names = bundle.layoutNames();
  if (names.length === 0) {
    opened.problems.push(`${file}: it has no layouts`);
  }
  for (const name of names) {
    try {
      // Loaded now, so that a broken one is reported and not offered.
      bundle.layout(name);
      opened.trials.push({ name, layout: bundle, layoutName: name });
    } catch (error) {
      opened.problems.push(...problemsOf(`${file}, ${name}`, error));
    }
  }
}

/** Opens layouts and bundles in the browser; nothing is sent. A `context.json` serves the layouts. */
export async function openLayouts(files: File[]): Promise<Opened> {
  const opened: Opened = { trials: [], problems: [] };
  const contextFile = files.length > 1 ? files.find(({ name }) => CONTEXT.test(name)) : undefined;
  for (const file of files.filter((one) => one !== contextFile)) {
    try {
      const bytes = await bytesOf(file);
      const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b;
      if (isZip || /\.takx$/i.test(file.name)) {
        addBundle(opened, file.name, openBundle(bytes));
      } else {
        const layout = loadLayout(bytes, { context: contextFile && (await bytesOf(contextFile)) });
        opened.trials.push({ name: file.name, layout });
        opened.problems.push(...layout.warnings.map((warning) => describe(file.name, warning)));
      }
    } catch (error) {
      opened.problems.push(...problemsOf(file.name, error));
    }
  }
  return { ...opened, problems: opened.problems.slice(0, MOST_PROBLEMS).map(printable) };
}
