import { type ChildProcess, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { runSync } from '@kit/internal';
import { isWindows, readSetting } from '../system.js';
import { windowsTool } from './windows-tool.js';

/**
 * Ends a command and its descendants. A process group would be simpler, but the command would then
 * lose the terminal, and outlive a Ctrl-C.
 */
export function killTree(child: ChildProcess): void {
  // The id of a process that has ended may be another's by now.
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) {
    return;
  }
  if (isWindows) {
    const flags = ['/pid', String(child.pid), '/t', '/f'];
    spawnSync(windowsTool('taskkill'), flags, { stdio: 'ignore', windowsHide: true });
  } else {
    for (const pid of freezeTree(child.pid).reverse()) {
      send(pid, 'SIGKILL');
    }
  }
  child.kill('SIGKILL');
}

// Bounds the search when a descendant that kit may not signal keeps starting others.
const MOST_GENERATIONS = 100;

/** Stops each process before its children are listed, so that none starts another unseen. */
function freezeTree(root: number): number[] {
  const frozen = new Set<number>();
  let found = [root];
  for (let generation = 0; found.length > 0 && generation < MOST_GENERATIONS; generation++) {
    for (const pid of found) {
      send(pid, 'SIGSTOP');
      frozen.add(pid);
    }
    found = listParents()
      .filter(([pid, parent]) => frozen.has(parent) && !frozen.has(pid))
      .map(([pid]) => pid);
  }
  return [...frozen];
}

function listParents(): [pid: number, parent: number][] {
  try {
    return process.platform === 'linux' ? parentsFromProc() : parentsFromPs();
  } catch {
    // With no list of processes, the command itself can still be ended.
    return [];
  }
}

function parentsFromProc(): [number, number][] {
  const pids = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return pids.map((pid) => {
    const status = runSync(readSetting(`/proc/${pid}/stat`)) ?? '';
    // The name before them is in brackets, and may hold anything.
    const [, parent] = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return [Number(pid), Number(parent)];
  });
}

function parentsFromPs(): [number, number][] {
  const { stdout } = spawnSync('/bin/ps', ['-A', '-o', 'pid=', '-o', 'ppid=']);
  const rows = String(stdout).matchAll(/(\d+) +(\d+)/g);
  return Array.from(rows, ([, pid, parent]) => [Number(pid), Number(parent)]);
}

function send(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended, or has become another user's.
  }
}
