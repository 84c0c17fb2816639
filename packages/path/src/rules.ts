import { type DotRules, dotRules } from './dots.js';
import { type NameRules, nameRules } from './names.js';
import { type PartRules, partRules } from './parts.js';
import { type PlaceRules, placeRules } from './places.js';
import { type SlashRules, slashRules } from './slashes.js';
import { POSIX, type Syntax, WINDOWS } from './syntax.js';
import { type ValidityRules, validityRules } from './validity.js';

/** The functions whose answers differ between POSIX and Windows. None needs a `this`. */
export interface PathRules
  extends PartRules,
    NameRules,
    SlashRules,
    DotRules,
    PlaceRules,
    ValidityRules {}

function rulesFor(syntax: Syntax): PathRules {
  const basics = {
    ...partRules(syntax),
    ...nameRules(syntax),
    ...slashRules(syntax),
    ...dotRules(syntax),
  };
  return Object.freeze({ ...basics, ...placeRules(syntax, basics), ...validityRules(syntax) });
}

/** POSIX rules: only `/` separates, and a backslash is part of a name. */
export const posix: PathRules = rulesFor(POSIX);

/** Windows rules: both slashes separate, and a path may start with a drive or a share. */
export const win32: PathRules = rulesFor(WINDOWS);
