// Asks for a key: in place of the first page, or over a page that is open, so that its work is kept.

import { caller, get } from "../lib/api.js";
import { keepKey } from "../lib/key.js";
import * as parse from "../lib/parse.js";
import { html, useEffect, useState } from "../lib/view.js";
import { Checkbox, TextField } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Card, Dialog, PageHead } from "../ui/layout.js";
import { Notice } from "../ui/notices.js";

const UNKNOWN = "This key is unknown, has expired or has been revoked.";

function KeyForm() {
  const { draft, bind } = useDraft({ key: "", remember: false });
  useEffect(() => document.querySelector("[type=password]").focus(), []);

  async function tryKey() {
    const key = parse.required(draft.key, "key").trim();
    if (!/^[!-~]+$/.test(key)) throw parse.fault("key", UNKNOWN);
    const access = await get("access", {}, { key }).catch((error) => {
      throw error.status === 401 ? parse.fault("key", UNKNOWN) : error;
    });
    keepKey(key, draft.remember);
    caller.set(access);
  }
  return html`
    <${Form} action=${tryKey}>
      <div class="fields">
        <${TextField} wide label="API key" type="password" ...${bind("key")} />
        <${Checkbox}
          label="Remember it on this device"
          hint="Otherwise it is kept until you close this tab."
          ...${bind("remember")}
        />
      </div>
      <${Submit}>Use this key<//>
    <//>
  `;
}

export function KeyPage() {
  return html`
    <div class="narrow">
      <${PageHead} title="This server needs a key" about="Whoever runs it can make one for you." />
      <${Card}><${KeyForm} /><//>
    </div>
  `;
}

/** The dialog can be closed, to copy what was typed while a new key is sought. */
export function KeyAgain() {
  const [asking, setAsking] = useState(true);
  return html`
    <${Notice} kind="warning">
      Nothing can be read or saved until you give a key.
      <button type="button" class="plain" onClick=${() => setAsking(true)}>Give a key</button>
    <//>
    ${
      asking &&
      html`
        <${Dialog} title="This server needs a new key" onClose=${() => setAsking(false)}>
          <p>Yours may have expired, or been revoked. What you have typed on this page is kept.</p>
          <${KeyForm} />
        <//>
      `
    }
  `;
}
