import { render } from "preact";
import { App } from "./app.js";
import { onKey } from "./keys.js";
import { follow } from "./server.js";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/entry.css";
import "./styles/dialog.css";

render(<App />, document.body);
follow();
addEventListener("keydown", onKey);
// An image that misses its entry must not take the place of the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => {
    if ((event as DragEvent).dataTransfer?.types.includes("Files")) event.preventDefault();
  });
}
