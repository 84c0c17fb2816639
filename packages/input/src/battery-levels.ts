/** An Xbox pad gives one of four steps, over Bluetooth and through XInput alike. */
export const XBOX_BATTERY_LEVELS = [0.1, 0.4, 0.7, 1];
