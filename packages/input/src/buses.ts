// Linux's numbers for them, which sysfs and hid-recorder files both use.
export const BUS_USB = 3;
export const BUS_BLUETOOTH = 5;
