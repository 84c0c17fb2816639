// What each README example needs around it, and what it must print. They are in the README's order.

const STICK = `
  import { ArcadeStickButtons, createInput, virtualBackend } from '@kit/input';
  const virtual = virtualBackend();
  const vendor = [0x05, 0x01, 0x09, 0x04, 0xa1, 0x01];
  const buttons = [0x05, 0x09, 0x19, 1, 0x29, 8, 0x15, 0, 0x25, 1, 0x75, 1, 0x95, 8, 0x81, 0x02];
  const hat = [0x05, 0x01, 0x09, 0x39, 0x15, 0, 0x25, 7, 0x75, 8, 0x95, 1, 0x81, 0x42];
  const descriptor = Uint8Array.of(...vendor, ...buttons, ...hat, 0xc0);
  const device = virtual.connectHid({ descriptor, kind: 'arcadeStick' });
  const input = await createInput({ backends: [virtual] });
  const [stick] = input.arcadeSticks;`;

const QUEUE = "import { TaskQueue } from '@kit/async';";

const DATABASE = `
  import { defineTable, openDatabase } from '@kit/isam';
  const db = openDatabase('app.kit');`;

const COUNT_CONTROLS = 'console.log(pad.controls.length > 0, pad.getCurrentReading().buttons);';

export const EXAMPLES = {
  path: [
    {
      prints: "{ drive: 'c:', dir: '\\\\a\\\\', name: 'b', ext: '.txt' }\nC:A\\C\n/out/a.txt\ntrue",
    },
  ],
  filehdl: [{ prints: /^café\n \d+$/ }],
  dir: [{ files: { 'a/b.jpg': 'four', 'node_modules/c.png': '' }, prints: /^\S+b\.jpg 4$/ }],
  os: [{ prints: /^\S+ \d+ \d+ 42$/ }, { platform: 'linux', prints: '1024' }],
  async: [
    {
      before: "const urls = ['data:,one', 'data:,two'];",
      after: 'console.log(await pages[1].text());',
      prints: 'two',
    },
    {
      before: `${QUEUE} const queue = new TaskQueue(); const rows = [1, 2];
        const save = (row: number) => console.log(row); const report = console.error;`,
      prints: '1\n2',
    },
    {
      isPage: true,
      before: QUEUE,
      after: "console.log(await queue.run(() => 'ran in a frame'));",
      prints: 'ran in a frame',
    },
    {
      before: `${QUEUE} const queue = new TaskQueue(); const { signal } = new AbortController();
        const answers = ['ready', undefined];
        const job = { poll: async (_signal: AbortSignal) => answers.pop(), release() {} };
        type Job = typeof job;`,
      after: 'console.log(answer);',
      prints: 'ready',
    },
    { file: 'work', prints: '' },
    {
      before: 'const pixels = Uint8Array.of(0, 55); const { signal } = new AbortController();',
      after: 'console.log(inverted.join());',
      prints: '255,200',
    },
  ],
  crypt: [{ files: { 'notes.txt': 'notes' }, prints: 'a secret' }, { prints: '4052' }],
  resultset: [{ prints: /^2 \{ name: 'Ito', age: 31 \} \[ \{ name: 'Ito'.*'Ng', age: 40 \} \]$/ }],
  isam: [
    { prints: "{ id: 1, last: 'Ng', first: 'Al', age: 41, zip: null }\n1\nNg\nLi\nNg" },
    {
      before: `${DATABASE}
        const columns = { first: 'text', last: 'text', age: 'integer' } as const;
        db.table({ name: 'people', columns }).add({ first: 'Al', last: 'Ng', age: 40 });
        const peopleV2 = defineTable({ name: 'people', columns, keys: { byAge: { segments: ['age'] } } });
        const peopleV3 = defineTable({ name: 'people', columns: { name: 'text', age: 'integer' } });`,
      after: 'console.log(db.table(peopleV3).get(1));',
      prints: "{ id: 1, name: 'Al Ng', age: 40 }",
    },
    {
      files: { 'film.mp4': 'the film' },
      before: `${DATABASE}
        import { createReadStream } from 'node:fs';
        import { pipeline } from 'node:stream/promises';
        const files = db.table({ name: 'files', columns: { name: 'text', content: 'blob' } });
        const bytes = Uint8Array.of(1); const response = process.stdout;`,
      prints: 'the film',
    },
  ],
  xmldb: [{ prints: '[ 1 ]\nnight and day\ntrue' }],
  input: [
    {
      platform: 'linux',
      after: "setTimeout(() => process.exit(), 50); console.log('polling');",
      prints: /polling$/,
    },
    {
      before: `${STICK} const grab = () => console.log('grabbed');`,
      after: 'device.send(Uint8Array.of(0xff, 8)); frame(); frame();',
      prints: 'grabbed',
    },
    { before: STICK, after: 'console.log(JSON.parse(saved).socd);', prints: 'lastWins' },
    { before: STICK, after: 'device.send(Uint8Array.of(0, 4)); frame();', prints: '0 Down' },
  ],
  touch: [
    { isPage: true, after: `frame(); ${COUNT_CONTROLS}`, prints: 'true 0' },
    {
      isPage: true,
      before:
        "import { openBundle } from '@kit/touch'; import { mountTouchControls } from '@kit/touch/dom';",
      serves: { 'controls.takx': 'test/fixtures/manifest-v2.takx' },
      after: COUNT_CONTROLS,
      prints: 'true 0',
    },
  ],
  symbols: [
    {
      files: {
        'tsconfig.json': '{ "compilerOptions": { "types": [] } }',
        'node.d.ts':
          "declare module 'node:path' { export function basename(path: string): string; }",
        'main.ts':
          "import { basename } from 'node:path';\nfunction lost() {}\nconsole.log(basename('a'));\n",
      },
      prints: /lost .*main\.ts 2\n.*\+console\.log\(fileName\('a'\)\);/s,
    },
  ],
};
