import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { isLinux, runNode, script, tempDir } from '@kit/internal/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { until } from './machine.js';

const hasScript = isLinux && spawnSync('script', ['--version']).status === 0;

/** Runs a command on a real pseudo-terminal, and then shows that terminal's settings. */
function inTerminal(command) {
  const line = `stty rows 40 cols 100; "${process.execPath}" ${command}; echo "exit $?"; stty -a`;
  const child = spawn('script', ['-qec', line, '/dev/null'], {
    env: { ...process.env, SHELL: '/bin/sh' },
  });
  onTestFinished(() => child.kill());
  const closed = once(child, 'close');
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (chunk) => {
    output += chunk;
  });
  return {
    type: (keys) => child.stdin.write(keys),
    shows: (text) => until(() => output.includes(text)),
    end: () => closed.then(() => output),
  };
}

function logger(holdTime) {
  const folder = tempDir({
    'main.mjs': `
      import { createInput } from '${resolve('dist/index.js')}';
      import { terminalBackend } from '${resolve('dist/node.js')}';
      const input = await createInput({ backends: [terminalBackend({ holdTime: ${holdTime} })] });
      const tracker = input.devices[0].trackButtons();
      let count = 0;
      console.log('ready');
      setInterval(() => {
        const { pressed, released } = tracker.update();
        if (pressed) console.log(++count + ' down ' + pressed + '.');
        if (released) console.log(++count + ' up ' + released + '.');
      }, 5);`,
  });
  return inTerminal(`${folder}/main.mjs`);
}

describe.skipIf(!hasScript)('in a terminal', () => {
  test('a typed key is held for a moment, and Ctrl+C ends the program and restores the terminal', async () => {
    const terminal = logger(20);
    await terminal.shows('ready');
    terminal.type('\x1b[AJ');
    await terminal.shows('1 down 17.');
    await terminal.shows('2 up');
    terminal.type('\x03');
    const output = await terminal.end();
    expect(output).toContain('\x1b[<u');
    expect(output).toMatch(/exit 130[\s\S]* icanon/);
  });

  test("with the kitty protocol, a key is held until its release or the focus's loss", async () => {
    const terminal = logger(1);
    await terminal.shows('ready');
    const steps = [
      ['\x1b[?11u\x1b[106u\x1b[D\x1b[1;1:', '1 down 20.'],
      ['3D', '2 up 4.'],
      ['\x1b[106;1:2u\x1b[O', '3 up 16.'],
    ];
    for (const [keys, expected] of steps) {
      terminal.type(keys);
      await terminal.shows(expected);
    }
    terminal.type('\x1b[99;5u');
    expect(await terminal.end()).toContain('exit 130');
  });

  test('kit-input watch draws the stick as it moves', async () => {
    const terminal = inTerminal('dist/cli.js watch --keyboard');
    await terminal.shows('Keyboard (arcade stick)');
    terminal.type('\x1b[?11u\x1b[A\x1b[C\x1b[106u');
    await terminal.shows(
      '· · ●    ○ U          ○ I          ○ O          ○ P\x1b[K\r\n  · · ·    ● J ',
    );
    terminal.type('\x1b[99;5u');
    const output = await terminal.end();
    expect(output.lastIndexOf('\x1b[?25h')).toBeGreaterThan(output.lastIndexOf('\x1b[?25l'));
    expect(output).toMatch(/exit 0[\s\S]* icanon/);
  });
});

test('without a terminal there are no keys to read', () => {
  const { stdout } = runNode(
    script(`
      import { createInput } from '@kit/input';
      import { terminalBackend } from '@kit/input/node';
      await createInput({ backends: [terminalBackend()] }).catch((error) => console.log(error.code));`),
  );
  expect(stdout).toBe('UNSUPPORTED\n');
});
