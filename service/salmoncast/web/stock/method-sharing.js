// A stock's method, copied to another stock or saved as a file that the terminal takes.

import { stockLink } from "../lib/address.js";
import { find, getAll, path } from "../lib/api.js";
import { useCanWrite } from "../lib/key.js";
import { useLoad } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html, useState } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { saveFile } from "../ui/download.js";
import { SelectField } from "../ui/fields.js";
import { Form, Submit } from "../ui/form.js";
import { Dialog } from "../ui/layout.js";
import { Loaded, Notice } from "../ui/notices.js";
import { storeMethod } from "./method-store.js";

export function SaveMethodFile({ stock }) {
  function save() {
    const text = JSON.stringify({ ...stock.method, refresh: undefined }, null, 2);
    saveFile(new Blob([`${text}\n`], { type: "application/json" }), `${stock.id}-method.json`);
  }
  return html`<button type="button" onClick=${save}>Save to a file</button>`;
}

function CopyForm({ stock, others, onClose }) {
  const [id, setId] = useState(null);
  const address = id && path`stocks/${id}`;
  const theirs = useLoad(async () => address && { method: await find(`${address}/method`) }, [id]).data;
  async function copy() {
    parse.required(id, "stock");
    await storeMethod({ address, ...theirs }, { ...stock.method, refresh: theirs.method?.refresh ?? false });
    return html`It is copied. <a href=${stockLink(id, "method")}>See it there</a>`;
  }
  return html`
    <${Form} action=${copy}>
      <${SelectField}
        wide
        label="Copy it to"
        name="stock"
        hint="Its ages, first year and years left out go with it."
        value=${id}
        onChange=${setId}
        choices=${others.map((one) => [one.id, one.name])}
      />
      ${
        theirs?.method &&
        html`<${Notice}>That stock's method is now “${modelTitle(theirs.method.model.name)}”. A copy replaces it.<//>`
      }
      <div class="actions">
        <button type="button" onClick=${onClose}>Close</button>
        <${Submit} disabled=${Boolean(id) && !theirs}>Copy the method<//>
      </div>
    <//>
  `;
}

function CopyDialog({ stock, onClose }) {
  const stocks = useLoad(() => getAll("stocks"), [], { once: true });
  const show = (all) => html`
    <${CopyForm} stock=${stock} others=${all.filter((one) => one.id !== stock.id)} onClose=${onClose} />
  `;
  return html`<${Dialog} title="Copy this method" onClose=${onClose}><${Loaded} from=${stocks} show=${show} /><//>`;
}

export function CopyMethod({ stock }) {
  const [open, setOpen] = useState(false);
  return html`
    <button type="button" disabled=${!useCanWrite()} onClick=${() => setOpen(true)}>Copy to another stock</button>
    ${open && html`<${CopyDialog} stock=${stock} onClose=${() => setOpen(false)} />`}
  `;
}
