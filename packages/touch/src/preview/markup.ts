export const PAGE_HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover">
<title>Touch layout preview</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/page.css">
<main>
  <form>
    <label>Layout <select id="layout"></select></label>
    <label>Language <input id="language" size="7" placeholder="neutral"></label>
    <label><input id="contrast" type="checkbox"> High contrast</label>
    <span id="state"></span>
  </form>
  <output id="reading"></output>
  <ul id="diagnostics"></ul>
</main>
<script src="/page.js"></script>
`;

export const PAGE_STYLE = `
html { height: 100%; color-scheme: dark; background: linear-gradient(#1d2a3a, #0b1016); }
body { margin: 0; font: 14px system-ui, sans-serif; }
main { margin: 10px 130px 0 10px; }
label { display: inline-block; margin: 0 14px 6px 0; }
output { display: block; min-height: 1.4em; font-family: ui-monospace, monospace; color: #9fd3ff; }
ul { margin: 6px 0; padding: 0; max-height: 30vh; overflow: auto; list-style: none; }
.error { color: #ff9c8a; }
.warning { color: #ffd479; }
`;
