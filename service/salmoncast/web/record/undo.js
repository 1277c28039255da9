// Going back to an earlier revision, which makes a new one that equals it.

import { path, write } from "../lib/api.js";
import { words } from "../lib/format.js";
import { useCanWrite } from "../lib/key.js";
import { html, useState } from "../lib/view.js";
import { Confirm } from "../ui/confirm.js";
import { Action } from "../ui/form.js";
import { Notice, Warnings } from "../ui/notices.js";

/** It is refused if anything has been stored since revision `latest`. */
const restore = (address, revision, latest) =>
  write("POST", `${address}/revisions/${revision}/restore`, null, { "If-Match": `"${latest}"` });

export function Restored({ reply: { restored, revision, measure, warnings } }) {
  const back = `The data is back as it was in revision ${restored}${measure ? `, and counts the ${words(measure)}` : ""}.`;
  return html`
    <div role="status">
      <${Notice} kind="done">
        ${restored === 0 ? "It holds no data again." : back}
        ${revision !== restored && ` That is now revision ${revision}.`}
      <//>
      <${Warnings} items=${warnings} />
    </div>
  `;
}

/** `kind` is `stock` or `covariate`, and `revision` is the one that the import made. */
export function UndoImport({ kind, id, revision, label }) {
  const [reply, setReply] = useState(null);
  async function undo() {
    const done = await restore(`${kind}s/${path`${id}`}`, revision - 1, revision).catch((error) => {
      if (error.status !== 412) throw error;
      throw new Error(
        "The data has changed again since this import, so nothing was undone. To go back all the same, " +
          `restore revision ${revision - 1} from the list of revisions.`,
      );
    });
    setReply(done);
  }
  return reply ? html`<${Restored} reply=${reply} />` : html`<${Action} label=${label} action=${undo}>Undo this import<//>`;
}

/** `address` is the API's path of the stock or covariate. */
export function RestoreButton({ address, revision, latest, onDone }) {
  const undone = latest - revision === 1 ? `revision ${latest}` : `revisions ${revision + 1} to ${latest}`;
  return (
    useCanWrite() &&
    html`
      <${Confirm}
        kind="plain"
        verb="Restore"
        question="Go back to revision ${revision}?"
        consequence="Every series goes back to how it was then, which undoes ${undone}. They stay in this list, so you can come back."
        action=${() => restore(address, revision, latest).then(onDone)}
      />
    `
  );
}
