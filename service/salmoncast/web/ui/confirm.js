// A button that asks before it does something that is hard to undo.

import { useCanWrite } from "../lib/key.js";
import { html, useState } from "../lib/view.js";
import { Form, Submit } from "./form.js";
import { Dialog } from "./layout.js";

export function Confirm({ verb, question, consequence, action, kind = "" }) {
  const [asking, setAsking] = useState(false);
  const close = () => setAsking(false);
  if (!useCanWrite()) return null;
  return html`
    <button type="button" class=${kind} onClick=${() => setAsking(true)}>
      ${verb}
    </button>
    ${
      asking &&
      html`
        <${Dialog} title=${question} onClose=${close}>
          <${Form} action=${() => action().then(close)}>
            <p>${consequence}</p>
            <div class="actions">
              <button type="button" onClick=${close}>Keep it</button>
              <${Submit} kind="danger">${verb}<//>
            </div>
          <//>
        <//>
      `
    }
  `;
}
