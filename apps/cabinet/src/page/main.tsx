import { render } from 'preact';
import { App } from './app.js';
import { connectControllers } from './navigation/controllers.js';
import { listenToKeyboard } from './navigation/keyboard.js';

// The server has set a cookie by now, and the token should not stay in bookmarks and screenshots.
history.replaceState(null, '', location.pathname + location.hash);

listenToKeyboard();
connectControllers().then((controllers) =>
  render(<App controllers={controllers} />, document.body),
);
