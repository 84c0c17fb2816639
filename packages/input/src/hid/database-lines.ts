import type { Binding } from '../mapping/bindings.js';
import type { Candidate } from '../mapping/catalog.js';
import { type Entry, platformOf } from '../mapping/database.js';
import type { Shape } from '../mapping/guess.js';
import { styleOfVendor } from '../mapping/labels.js';
import { ACCELERATOR } from './usages.js';

/** Linux merges an axis that is declared several times, and the last of them wins. */
function fromLinux(binding: Binding, { axes }: Shape): Binding {
  if (binding.source !== 'axis') {
    return binding;
  }
  const usage = [...new Set(axes)][binding.index];
  return { ...binding, index: usage === undefined ? axes.length : axes.lastIndexOf(usage) };
}

/** Raw controls are numbered as SDL does on macOS, where no driver stands in between. */
function platformsFor(shape: Shape, vendorId: number, hasOtherPlayers: boolean): string[] {
  // DirectInput gives pedals the places of other axes.
  const others = shape.axes.includes(ACCELERATOR) ? ['linux', 'windows'] : ['windows', 'linux'];
  // macOS mixes all the players' controls, and Linux's console drivers renumber them.
  const hasLinuxDriver = styleOfVendor(vendorId) !== undefined;
  return ['', 'mac', ...others].filter(
    (platform) =>
      !(platform === 'mac' && hasOtherPlayers) && !(platform === 'linux' && hasLinuxDriver),
  );
}

/** The database's lines for a raw HID device, the likeliest first. */
export function hidCandidates(
  entries: Entry[],
  shape: Shape,
  hasOtherPlayers: boolean,
): Candidate[] {
  const platforms = platformsFor(shape, entries[0]?.vendorId ?? 0, hasOtherPlayers);
  return platforms.flatMap((platform) =>
    entries
      .filter((entry) => platformOf(entry) === platform)
      .map(({ name, bindings }) => ({
        name,
        bindings: platform === 'linux' ? bindings.map((one) => fromLinux(one, shape)) : bindings,
      })),
  );
}
