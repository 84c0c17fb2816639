// Chromium: "Name (STANDARD GAMEPAD Vendor: 054c Product: 09cc)". Firefox: "54c-9cc-Name".
const CHROMIUM = /\((?:STANDARD GAMEPAD )?Vendor: ([0-9a-f]{4}) Product: ([0-9a-f]{4})\)$/i;
const FIREFOX = /^([0-9a-f]{1,4})-([0-9a-f]{1,4})-/i;
const TAG = /\((XInput )?STANDARD GAMEPAD\)$/;

/** Safari, and every browser on XInput, gives no ids. */
export function parseGamepadId(id: string): { name: string; vendorId: number; productId: number } {
  const [ids = TAG, vendor = '0', product = '0'] = CHROMIUM.exec(id) ?? FIREFOX.exec(id) ?? [];
  return {
    name: id.replace(ids, '').trim(),
    vendorId: Number.parseInt(vendor, 16),
    productId: Number.parseInt(product, 16),
  };
}
