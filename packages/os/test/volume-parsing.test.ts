import { runSync } from '@kit/internal';
import { isLinux, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { categoryOf, findDevice, identify } from '../src/volumes/linux-device.js';
import { parseDiskInfo, parseMountList, parseMountPoint } from '../src/volumes/macos.js';
import { driveCategory, drivesIn, formatSerial, systemDrive } from '../src/volumes/windows.js';

describe.runIf(isLinux)('Linux devices', () => {
  const DEVICES = {
    'sys/devices/ata1/block/sda/removable': '0\n',
    'sys/devices/ata1/block/sda/sda1/partition': '1\n',
    'sys/devices/usb2/2-1/block/sdb/removable': '0\n',
    'sys/devices/usb2/2-1/block/sdb/sdb1/partition': '1\n',
    'sys/devices/ata2/block/sdc/removable': '1\n',
    'sys/devices/ata2/block/sdc/sdc1/partition': '1\n',
    'sys/devices/ata3/block/sr0/removable': '1\n',
    'sys/devices/mmc0/block/mmcblk0/device/type': 'SD\n',
    'sys/devices/virtual/block/zram0/': '',
    'sys/devices/virtual/block/dm-0/slaves/sdb1': '-> ../../../../usb2/2-1/block/sdb/sdb1',
    'sys/dev/block/8:1': '-> ../../devices/ata1/block/sda/sda1',
    'sys/dev/block/8:17': '-> ../../devices/usb2/2-1/block/sdb/sdb1',
    'sys/dev/block/8:33': '-> ../../devices/ata2/block/sdc/sdc1',
    'sys/dev/block/11:0': '-> ../../devices/ata3/block/sr0',
    'sys/dev/block/179:0': '-> ../../devices/mmc0/block/mmcblk0',
    'sys/dev/block/252:0': '-> ../../devices/virtual/block/zram0',
    'sys/class/block/dm-0': '-> ../../devices/virtual/block/dm-0',
    'dev/dm-0': '',
    'dev/mapper/secret': '-> ../dm-0',
    'dev/sdb1': '',
    'dev/disk/by-uuid/1234-ABCD': '-> ../../sdb1',
    'dev/disk/by-label/Caf\\xc3\\xa9\\x20\\x2f': '-> ../../sdb1',
    'dev/disk/by-label/other': '-> ../../dm-0',
  };

  test.each([
    ['8:1', '/dev/sda1', 'ext4', 'fixed'],
    ['8:17', '/dev/sdb1', 'exfat', 'removable'],
    ['8:17', '/dev/sdb1', 'iso9660', 'removable'],
    ['8:33', '/dev/sdc1', 'vfat', 'removable'],
    ['11:0', '/dev/sr0', 'udf', 'cdrom'],
    ['179:0', '/dev/mmcblk0', 'vfat', 'removable'],
    ['252:0', '/dev/zram0', 'ext4', 'ramdisk'],
    ['0:40', '/dev/mapper/secret', 'btrfs', 'removable'],
    ['0:41', 'server:/export', 'nfs4', 'remote'],
    ['0:42', 'overlay', 'overlay', 'unknown'],
  ])('%s %s with %s is %s', (deviceNumber, source, fileSystem, category) => {
    const device = runSync(findDevice({ deviceNumber, source }, tempDir(DEVICES)));
    expect(runSync(categoryOf(fileSystem, device))).toBe(category);
  });

  test("the label and UUID come from udev's links", () => {
    const identity = runSync(identify('/sys/block/sdb/sdb1', 1000, tempDir(DEVICES)));
    expect(identity).toEqual({ uuid: '1234-ABCD', label: 'Café /' });
  });
});

describe('macOS', () => {
  const [system, stick, share, home] = parseMountList(
    [
      '/dev/disk3s1s1 on / (apfs, sealed, local, read-only, journaled)',
      '/dev/disk5s1 on /Volumes/Trip on ice (2) (msdos, local, nodev, nosuid)',
      '//guest@nas/my%20share on /Volumes/share (smbfs, nodev, mounted by guest)',
      'map auto_home on /System/Volumes/Data/home (autofs, automounted, nobrowse)',
    ].join('\n'),
  );

  test('mount points may hold spaces, brackets and "on"', () => {
    expect(system).toMatchObject({ mountPoint: '/', fileSystem: 'apfs' });
    expect(system.flags).toContain('read-only');
    expect(stick.mountPoint).toBe('/Volumes/Trip on ice (2)');
    expect(home.device).toBe('map auto_home');
    const df =
      'Filesystem 512-blocks Used Available Capacity Mounted on\n/dev/d 90 10 80 12% /V/9% a\n';
    expect(parseMountPoint(df)).toBe('/V/9% a');
  });

  test('diskutil gives the label, the UUID and the category', () => {
    const info = (facts) =>
      Object.entries(facts)
        .map(([name, value]) => `   ${`${name}:`.padEnd(27)}${value}\n`)
        .join('');
    const internal = {
      'Volume Name': 'Disk: one',
      'Volume UUID': 'AB',
      'Removable Media': 'Fixed',
    };
    const external = {
      'Volume Name': 'Not applicable (no file system)',
      'Device Location': 'External',
    };
    expect(parseDiskInfo(system, info(internal))).toEqual({
      label: 'Disk: one',
      serialNumber: 'AB',
      category: 'fixed',
    });
    expect(parseDiskInfo(stick, info(external))).toEqual({ category: 'removable' });
    expect(parseDiskInfo(stick, info({ 'Optical Drive Type': 'DVD' })).category).toBe('cdrom');
    expect([share, home].map((mount) => parseDiskInfo(mount, '').category)).toEqual([
      'remote',
      'unknown',
    ]);
  });
});

describe('Windows', () => {
  test('drives, their types and serial numbers', () => {
    expect(drivesIn(0b10_0000_0000_0000_0000_0000_1101)).toEqual(['A:\\', 'C:\\', 'D:\\', 'Z:\\']);
    expect([0, 1, 2, 3, 4, 5, 6, 7].map(driveCategory).join()).toBe(
      'unknown,unknown,removable,fixed,remote,cdrom,ramdisk,unknown',
    );
    expect([0xf00d, 0xdeadbeef].map(formatSerial)).toEqual(['0000-F00D', 'DEAD-BEEF']);
  });

  test('the root volume is the first drive that the environment names', () => {
    expect(systemDrive({ SystemDrive: 'd:', HOMEDRIVE: 'H:' })).toBe('D:\\');
    expect(systemDrive({ HOMEDRIVE: '\\\\server\\home', windir: 'E:\\Windows' })).toBe('E:\\');
    expect(systemDrive({})).toBe('C:\\');
  });
});
