// Shown in place of any page while the server wants a key.

import { get } from "../lib/api.js";
import { keepKey } from "../lib/key.js";
import * as parse from "../lib/parse.js";
import { html, useEffect } from "../lib/view.js";
import { Checkbox, TextField } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Card, PageHead } from "../ui/layout.js";

const UNKNOWN = "This key is unknown, has expired or has been revoked.";

export function KeyPage() {
  const { draft, bind } = useDraft({ key: "", remember: false });
  useEffect(() => document.querySelector("[type=password]").focus(), []);

  async function tryKey() {
    const key = parse.required(draft.key, "key").trim();
    if (!/^[!-~]+$/.test(key)) throw parse.fault("key", UNKNOWN);
    await get("access", {}, { key }).catch((error) => {
      throw error.status === 401 ? parse.fault("key", UNKNOWN) : error;
    });
    keepKey(key, draft.remember);
  }
  return html`
    <div class="narrow">
      <${PageHead} title="This server needs a key" about="Whoever runs it can make one for you." />
      <${Card}>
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
      <//>
    </div>
  `;
}
