// node-hid's own JavaScript, over a stand-in for its add-on that follows the C++ source.
const { readFileSync } = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { compileFunction } = require('node:vm');

class RawDevice {
  constructor(device) {
    Object.defineProperty(this, 'state', { value: { device, isClosed: false } });
  }
}

// The wrapper copies these with for...in, so they must be enumerable.
Object.assign(RawDevice.prototype, {
  readStart(callback) {
    const { state } = this;
    if (state.isClosed || state.thread) {
      throw new TypeError(state.isClosed ? 'device has been closed' : 'read is already running');
    }
    // As the reader thread does, this keeps the process alive.
    state.thread = setInterval(() => {
      while (state.device.queue.length > 0 && !state.isClosed) {
        callback(null, state.device.queue.shift());
      }
      if (state.device.isUnplugged && !state.isClosed) {
        clearInterval(state.thread);
        callback('could not read from HID device: unexpected poll error', null);
      }
    }, 1);
  },
  readStop() {
    clearInterval(this.state.thread);
  },
  async write(report) {
    if (this.state.isClosed) {
      throw new TypeError('device has been closed');
    }
    this.state.device.written.push([...report]);
    await this.state.device.onWrite?.(report);
    return report.length;
  },
  async close() {
    const { state } = this;
    if (state.isClosed) {
      throw new TypeError('device is already closed');
    }
    state.isClosed = true;
    await sleep(5);
    clearInterval(state.thread);
    state.device.openCount--;
  },
});

/** `source` is the path of nodehid.js. */
exports.fakeNodeHid = (source) => {
  const bus = { devices: [], scans: 0, listingError: undefined, beforeOpen: undefined };
  const binding = {
    HIDAsync: RawDevice,
    async devicesAsync() {
      await sleep(1);
      bus.scans++;
      if (bus.listingError) {
        throw bus.listingError;
      }
      return bus.devices.flatMap(({ entry, usages }) =>
        usages.map(([usagePage, usage]) => ({ interface: 0, ...entry, usagePage, usage })),
      );
    },
    async openAsyncHIDDevice(path, options) {
      await sleep(1);
      await bus.beforeOpen?.();
      const device = bus.devices.find(({ entry }) => entry.path === path);
      if (!device || device.refusal || !options?.nonExclusive) {
        throw new Error(
          `cannot open device with path ${path}: ${device?.refusal ?? 'No such file'}`,
        );
      }
      device.openCount++;
      return new RawDevice(device);
    },
  };
  bus.plug = ({ usages = [[1, 5]], refusal, ...entry }) => {
    const device = { entry, usages, refusal, queue: [], written: [], openCount: 0 };
    device.send = (report) => device.queue.push(Buffer.from(report));
    device.unlist = () => bus.devices.splice(bus.devices.indexOf(device), 1);
    device.unplug = () => {
      device.isUnplugged = true;
      device.unlist();
    };
    bus.devices.push(device);
    return device;
  };
  const stubs = { 'pkg-prebuilds/bindings': () => binding, './binding-options': {} };
  const nodeHid = {};
  const load = compileFunction(readFileSync(source, 'utf8'), ['exports', 'require', '__dirname']);
  load(nodeHid, (name) => stubs[name] ?? require(name), '');
  return { nodeHid, bus };
};
