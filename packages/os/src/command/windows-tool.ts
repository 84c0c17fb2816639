/** A full path, since Windows looks for a bare name in the current directory first. */
export function windowsTool(name: string): string {
  return `${process.env.SystemRoot ?? 'C:\\Windows'}\\System32\\${name}.exe`;
}
