/** A file and its imports, bundled to the text of a script. See `scripts/script-imports.js`. */
declare module '*?script' {
  const source: string;
  export default source;
}
