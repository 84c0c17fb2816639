// Files of the page, each bundled to text. See `scripts/script-imports.js`.
declare module '*?page-script' {
  const script: string;
  export default script;
}

declare module '*?page-style' {
  const style: string;
  export default style;
}
