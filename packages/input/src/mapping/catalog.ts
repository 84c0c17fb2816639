import type { DeviceInfo, DeviceKind } from '../types.js';
import { type Binding, parseBindings } from './bindings.js';
import type { Entry } from './database.js';
import type { Guess } from './guess.js';
import { isKnownStick } from './known-sticks.js';
import { labelsOf, styleOfVendor } from './labels.js';
import { isPresent } from './mapper.js';
import type { Mapping } from './mapping.js';
import { appliesTo, type Profile } from './profile.js';
import type { RawState } from './raw.js';

/** A line of the database, renumbered for the device at hand. */
export interface Candidate {
  name: string;
  bindings: readonly Binding[];
}

interface Evidence {
  guess: Guess;
  /** What the caller said that it is. */
  kind?: DeviceKind;
  /** The likeliest first. */
  candidates?: readonly Candidate[];
}

const DIRECTION = /^(dp|left[xy])/;

/** The application's profiles and database. */
export class Catalog {
  readonly #profiles: readonly Profile[];
  readonly #entries: readonly Entry[];

  constructor(profiles: readonly Profile[], entries: readonly Entry[]) {
    this.#profiles = profiles;
    this.#entries = entries;
  }

  /** From the first profile that applies and has it. */
  find<Key extends keyof Profile>(info: DeviceInfo, key: Key): Profile[Key] {
    return this.#profiles.find((one) => one[key] !== undefined && appliesTo(one, info))?.[key];
  }

  /** Whether a profile picks out this very product. */
  names(info: DeviceInfo): boolean {
    return this.#profiles.some(
      (profile) =>
        profile.vendorId !== undefined &&
        profile.productId !== undefined &&
        appliesTo(profile, info),
    );
  }

  /** The last first, since users add their own lines at the end. */
  entriesFor({ vendorId, productId }: DeviceInfo): Entry[] {
    return this.#entries
      .filter((entry) => entry.vendorId === vendorId && entry.productId === productId)
      .reverse();
  }

  resolve(info: DeviceInfo, raw: RawState, evidence: Evidence): Mapping {
    const { guess, candidates = [] } = evidence;
    const line = bestFit(candidates, raw);
    const kind =
      evidence.kind ??
      this.find(info, 'kind') ??
      (isKnownStick(info, line?.name) ? 'arcadeStick' : guess.kind);
    const own = this.find(info, 'bindings');
    const wanted = own === undefined ? chooseBindings(line, guess, kind) : parseBindings(own);
    const bindings = wanted.filter((binding) => isPresent(binding, raw));
    const style = this.find(info, 'labels') ?? styleOfVendor(info.vendorId) ?? guess.labels;
    return { kind, bindings, labels: labelsOf(style, bindings) };
  }
}

/** Ids get reused, so a line that names controls which the device lacks may be another's. */
function bestFit(candidates: readonly Candidate[], raw: RawState): Candidate | undefined {
  const missing = ({ bindings }: Candidate): number =>
    bindings.filter((binding) => !isPresent(binding, raw)).length;
  return candidates
    .filter((candidate) => missing(candidate) < candidate.bindings.length / 4)
    .sort((a, b) => missing(a) - missing(b))[0];
}

function chooseBindings(
  line: Candidate | undefined,
  guess: Guess,
  kind: DeviceKind,
): readonly Binding[] {
  const guessed = guess.bindings(kind);
  if (!line || kind === 'gamepad') {
    return line?.bindings ?? guessed;
  }
  // A line knows the one position that its author had the stick's hat-or-axes switch in.
  const isFree = ({ source, index }: Binding): boolean =>
    !line.bindings.some((other) => other.source === source && other.index === index);
  const directions = guessed.filter((binding) => DIRECTION.test(binding.target) && isFree(binding));
  return [...line.bindings, ...directions];
}
