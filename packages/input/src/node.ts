export {
  hidBackend,
  joydevBackend,
  type ScanOptions,
  systemBackends,
  xinputBackend,
} from './node/backends.js';
export { type TerminalOptions, terminalBackend } from './node/terminal.js';
