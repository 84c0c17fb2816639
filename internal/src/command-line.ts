import { parseArgs } from 'node:util';
import { messageOf } from './system-errors.js';

export class UsageError extends Error {}

export interface CommandForm {
  /** The least and the most that it takes. */
  paths: readonly [number, number];
  options: readonly string[];
}

export interface CommandLine<Name> {
  name: Name | 'help' | 'version';
  paths: string[];
  /** The value of each option that was given. A switch has the empty string. */
  given: Map<string, string>;
}

function parse(
  args: string[],
  forms: CommandForm[],
  valued: string[],
): { positionals: string[]; values: object } {
  const typeOf = (name: string): 'string' | 'boolean' =>
    valued.includes(name) ? 'string' : 'boolean';
  const options = {
    ...Object.fromEntries(
      forms.flatMap((form) => form.options).map((name) => [name, { type: typeOf(name) }]),
    ),
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'V' },
  } as const;
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error).split('. ')[0]);
  }
}

/** Reads `command [paths] [options]`. `valued` names the options that take a value. */
export function readCommand<Name extends string>(
  args: string[],
  forms: Record<Name, CommandForm>,
  valued: string[],
): CommandLine<Name> {
  const { values, positionals } = parse(args, Object.values(forms), valued);
  const [name, ...paths] = positionals;
  const given = new Map(
    Object.entries(values).map(([option, value]) => [option, value === true ? '' : value]),
  );
  if (given.has('version') || given.has('help') || name === 'help') {
    return { name: given.has('version') ? 'version' : 'help', paths, given };
  }
  if (name === undefined || !Object.hasOwn(forms, name)) {
    throw new UsageError(
      name === undefined ? 'a command is missing' : `there is no command ${name}`,
    );
  }
  const {
    paths: [least, most],
    options,
  } = forms[name as Name];
  if (paths.length < least || paths.length > most) {
    const count = least === most ? `${most}` : `${least} to ${most}`;
    throw new UsageError(
      `${name} takes ${count} path${count === '1' ? '' : 's'}, got ${paths.length}`,
    );
  }
  const stray = [...given.keys()].find((option) => !options.includes(option));
  if (stray) {
    throw new UsageError(`${name} does not take --${stray}`);
  }
  return { name: name as Name, paths, given };
}
