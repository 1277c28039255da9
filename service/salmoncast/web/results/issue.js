// Marks a forecast or a total as the one that was issued for its year.

import { link } from "../lib/address.js";
import { get, write } from "../lib/api.js";
import { moment } from "../lib/format.js";
import { useCanWrite } from "../lib/key.js";
import { useLoad } from "../lib/load.js";
import { html, useState } from "../lib/view.js";
import { Confirm } from "../ui/confirm.js";
import { TextField } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Dialog } from "../ui/layout.js";
import { Loaded, Notice } from "../ui/notices.js";
import { Headline } from "./headline.js";

function IssueDialog({ job, address, other, kind, madeBy, onClose }) {
  const { draft, bind } = useDraft({ note: "" });
  const issue = () =>
    write("PUT", address, {
      forecast: job.id,
      note: draft.note.trim() || null,
      replace: Boolean(other),
    }).then(onClose);
  return html`
    <${Dialog} title="Issue this as the ${job.result.year} forecast?" onClose=${onClose}>
      <${Headline} job=${job} madeBy=${madeBy} />
      ${
        other &&
        html`
          <${Notice} kind="warning">
            It replaces
            <a href=${link([kind, other.forecast])}>the one issued on ${moment(other.issued_at)}</a>
            .
          <//>
        `
      }
      <${Form} action=${issue}>
        <${TextField}
          wide
          label="Note"
          hint="Optional. It is kept with the forecast on the scorecard."
          ...${bind("note")}
        />
        <div class="actions">
          <${Submit}>${other ? "Replace the issued forecast" : "Issue it"}<//>
          <button type="button" onClick=${onClose}>Cancel</button>
        </div>
      <//>
    <//>
  `;
}

/** `owner` is the API's path of the stock or region. */
export function Issue({ job, owner, kind, madeBy }) {
  const [asking, setAsking] = useState(false);
  const canWrite = useCanWrite();
  const { year } = job.result;
  const address = `${owner}/issued/${year}`;
  const scorecard = useLoad(() => get(`${owner}/scorecard`), [owner]);
  function show({ items }) {
    const issued = items.find((one) => one.year === year);
    if (issued?.forecast === job.id) {
      return html`
        <div class="notice done issued" role="status">
          <span>
            <strong>Issued</strong>
            on ${moment(issued.issued_at)}. ${issued.note}
          </span>
          <${Confirm}
            kind="plain"
            verb="Withdraw"
            question="Withdraw the ${year} forecast?"
            action=${() => write("DELETE", address)}
            consequence="It leaves the scorecard. The forecast itself stays, and can be issued again."
          />
        </div>
      `;
    }
    return html`
      <div class="actions">
        <button
          type="button"
          class=${issued ? "" : "primary"}
          disabled=${!canWrite}
          onClick=${() => setAsking(true)}
        >
          Issue this forecast
        </button>
        ${issued && html`<a href=${link([kind, issued.forecast])}>Another is issued for ${year}</a>`}
      </div>
      ${
        asking &&
        html`
          <${IssueDialog}
            job=${job}
            address=${address}
            other=${issued}
            kind=${kind}
            madeBy=${madeBy}
            onClose=${() => setAsking(false)}
          />
        `
      }
    `;
  }
  return html`<${Loaded} from=${scorecard} show=${show} />`;
}
