import script from '../page/main.tsx?page-script';
import style from '../page/styles/index.css?page-style';

const HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover">
<meta name="color-scheme" content="light dark">
<title>Cabinet</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="page.css">
<script defer src="page.js"></script>
<body><noscript>Cabinet's page needs JavaScript.</noscript></body>
</html>
`;

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">
<rect x="3" y="1" width="26" height="30" rx="6" fill="#0d7a6f"/>
<path d="M3 16h26M12 9h8M12 23h8" stroke="#fff" stroke-width="2.5" stroke-linecap="round"/>
</svg>
`;

export const ASSETS = new Map([
  ['/', { type: 'text/html', body: HTML }],
  ['/page.js', { type: 'text/javascript', body: script }],
  ['/page.css', { type: 'text/css', body: style }],
  ['/icon.svg', { type: 'image/svg+xml', body: ICON }],
]);
