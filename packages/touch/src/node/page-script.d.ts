declare module '*?page-script' {
  const script: string;
  export default script;
}
