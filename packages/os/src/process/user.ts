import { userInfo } from 'node:os';

/** An account, as far as the system describes it. */
export interface User {
  /** The account's name; without an account, what the environment says, or else the `uid`. */
  name: string;
  /** Absent on Windows. */
  uid: number | undefined;
  gid: number | undefined;
  home: string | undefined;
  shell: string | undefined;
}

/** Who the process runs as, even if that is a number with no account, as in many containers. */
export function currentUser(): User {
  const { USER, LOGNAME, USERNAME, HOME, USERPROFILE, SHELL } = process.env;
  const ids = { uid: process.geteuid?.(), gid: process.getegid?.() };
  try {
    const { username, homedir, shell } = userInfo();
    return { name: username, ...ids, home: homedir || undefined, shell: shell || undefined };
  } catch {
    const name = USER || LOGNAME || USERNAME || String(ids.uid ?? 'unknown');
    return { name, ...ids, home: HOME || USERPROFILE || undefined, shell: SHELL || undefined };
  }
}
