import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { CabinetError } from '../errors.js';
import { Interrupted, SIGNALS } from './interruption.js';

/** Asks each question in turn, and shows nothing of the answers. */
async function ask(questions: string[]): Promise<string[]> {
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  const lines = reader.on('SIGINT', () => reader.close())[Symbol.asyncIterator]();
  const answers: string[] = [];
  try {
    for (const question of questions) {
      process.stderr.write(`${question}: `);
      const { done, value } = await lines.next();
      process.stderr.write('\n');
      if (done) {
        throw new Interrupted('no password was given', SIGNALS.SIGINT);
      }
      answers.push(value);
    }
    return answers;
  } finally {
    reader.close();
  }
}

/** `what` needs the password, and `variable` could have held it. A new one is typed twice. */
export async function promptForPassword(
  what: string,
  variable: string,
  isNew: boolean,
): Promise<string> {
  if (!process.stdin.isTTY) {
    const message = `${what} needs a password: set ${variable}, or run this in a terminal`;
    throw new CabinetError('PASSWORD', message);
  }
  const [password, again = password] = await ask(
    isNew ? [`New password for ${what}`, 'Again'] : [`Password for ${what}`],
  );
  if (password === '' || password !== again) {
    const message = password === '' ? 'the password is empty' : 'the two passwords differ';
    throw new CabinetError('PASSWORD', message);
  }
  return password;
}
