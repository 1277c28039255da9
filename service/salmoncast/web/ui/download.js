// Files from the API. A plain link cannot carry the key, so they are fetched and then handed to the browser.

import { getFile } from "../lib/api.js";
import { html } from "../lib/view.js";
import { Action } from "./form.js";

const KEEP_MILLISECONDS = 60_000;

export function saveFile(content, name) {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

export function Download({ address, query, name, kind, children }) {
  const save = async () => saveFile(await getFile(address, query), name);
  return html`<${Action} reads action=${save} kind=${kind}>${children}<//>`;
}

/** A finished job's report and tables. */
export function ReportDownloads({ address, name, word = "Word memo" }) {
  return html`
    <div class="actions" role="group" aria-label="Downloads">
      ${
        word &&
        html`
          <${Download} address="${address}/report" query=${{ format: "docx" }} name="${name}.docx">${word}<//>
        `
      }
      <${Download} address="${address}/export" query=${{ format: "xlsx" }} name="${name}.xlsx">
        Excel tables
      <//>
      <${Download} address="${address}/report" name="${name}.html">Report as a web page<//>
    </div>
  `;
}
