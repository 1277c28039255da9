// Issues a forecast or a total for its year, or says what became of its issue.

import { link } from "../lib/address.js";
import { find, get, noteWrite, path, write } from "../lib/api.js";
import { moment, size } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html, useState } from "../lib/view.js";
import { by, useIsAdmin } from "../record/roles.js";
import { Confirm } from "../ui/confirm.js";
import { TextField } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Dialog } from "../ui/layout.js";
import { Loaded, Notice } from "../ui/notices.js";
import { Headline } from "./headline.js";

const OVERTAKEN = "Somebody has just changed what is issued for this year, so nothing was done.";
/** So that a page left open never ends an issue that it has not shown. */
const only = (issue) => issue && { "If-Match": issue.etag };

function IssueDialog({ job, address, other, kind, madeBy, onClose }) {
  const { draft, bind } = useDraft({ note: "" });
  async function issue() {
    const body = { forecast: job.id, note: draft.note.trim() || null, replace: Boolean(other) };
    await write("PUT", address, body, only(other)).catch((error) => {
      if (error.status === 409 || error.status === 412) noteWrite();
      throw error.status === 412 ? new Error(`${OVERTAKEN} Look at it above before you go on.`) : error;
    });
    onClose();
  }
  return html`
    <${Dialog} title="Issue this as the ${job.result.year} forecast?" onClose=${onClose}>
      <${Headline} job=${job} madeBy=${madeBy} />
      ${
        other &&
        html`
          <${Notice} kind="warning">
            It replaces
            <a href=${link([kind, other.forecast])}>
              the ${size(other.point, other.measure)} issued on ${moment(other.issued_at)}${by(other.issued_by_name)}
            </a>
            , which stays in the record.
          <//>
        `
      }
      <${Form} action=${issue}>
        <${TextField}
          wide
          label="Note"
          hint="Optional. It is printed on the memo, and kept with the issue."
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

/** A total follows its issue, since its region may have been renamed. `history` is null if that has gone. */
async function readIssues(job, madeFor) {
  const own = (await get("issues", { forecast: job.id })).items.at(-1);
  const owner = own?.region ? path`regions/${own.region}` : madeFor;
  return { own, owner, history: await find(`${owner}/issued`) };
}

/** `owner` is the API's path of the stock or region. */
export function Issue({ job, owner: madeFor, kind, madeBy }) {
  const [asking, setAsking] = useState(false);
  const [overtaken, setOvertaken] = useState(false);
  const isAdmin = useIsAdmin();
  const { year } = job.result;
  const loaded = useLoad(() => readIssues(job, madeFor), [job.id]);

  function show({ own, owner, history }) {
    const address = `${owner}/issued/${year}`;
    const standing = history?.items.find((one) => one.year === year && one.status === "current");
    const withdraw = () =>
      write("DELETE", address, null, only(own)).catch((error) => {
        if (error.status !== 412) throw error;
        setOvertaken(true);
        noteWrite();
      });
    const warning = overtaken && html`<${Notice} kind="error">${OVERTAKEN}<//>`;
    const story = own && html`<strong>Issued</strong> on ${moment(own.issued_at)}${by(own.issued_by_name)}. ${own.note}`;
    if (own?.status === "current") {
      return html`
        ${warning}
        <div class="notice done issued" role="status">
          <span>${story}</span>
          ${
            isAdmin &&
            html`
              <${Confirm}
                kind="plain"
                verb="Withdraw"
                question="Withdraw the ${year} forecast?"
                action=${withdraw}
                consequence="It leaves the scorecard, and stays in the record as withdrawn. The forecast can be issued again."
              />
            `
          }
        </div>
      `;
    }
    const dialog = html`
      <${IssueDialog}
        job=${job}
        address=${address}
        other=${standing}
        kind=${kind}
        madeBy=${madeBy}
        onClose=${() => setAsking(false)}
      />
    `;
    return html`
      ${warning}
      ${
        own &&
        html`
          <${Notice}>
            <p>${story}</p>
            <p>It was ${own.status} on ${moment(own.ended_at)}${by(own.ended_by_name)}.</p>
          <//>
        `
      }
      <div class="actions">
        ${
          isAdmin &&
          history &&
          html`
            <button type="button" class=${standing ? "" : "primary"} onClick=${() => setAsking(true)}>
              Issue this forecast
            </button>
          `
        }
        ${standing && html`<a href=${link([kind, standing.forecast])}>Another is issued for ${year}</a>`}
      </div>
      ${asking && dialog}
    `;
  }
  return html`<${Loaded} from=${loaded} show=${show} />`;
}
