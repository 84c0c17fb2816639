import { createRequire } from 'node:module';
import { runNode } from '@kit/internal/testing';
import { expect, test } from 'vitest';

test("names, arguments and results are typed, in a project without Node's types", () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const { status, stdout } = runNode([tsc, '--project', 'test/fixtures']);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
