// What changed, when, and by whom.

import { get } from "../lib/api.js";
import { moment, NOTHING } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html, useState } from "../lib/view.js";
import { RestoreButton, Restored } from "../record/undo.js";
import { Card } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";
import { Table, unseen } from "../ui/table.js";

const AT_FIRST = 5;
const AT_MOST = 1000;
const SOURCES = { api: "An edit", import: "A file", sync: "A database sync", restore: "A restore", demo: "The demo" };

/** `owner` is the API's path of the stock or covariate. */
export function Revisions({ owner, linkTo }) {
  const [restored, setRestored] = useState(null);
  const [limit, setLimit] = useState(AT_FIRST);
  const loaded = useLoad(() => get(`${owner}/revisions`, { limit }), [owner, limit]);
  function show({ items, next }) {
    const latest = items[0]?.revision;
    const restore = ({ revision }) =>
      revision < latest &&
      html`<${RestoreButton} address=${owner} revision=${revision} latest=${latest} onDone=${setRestored} />`;
    const columns = [
      {
        title: "Revision",
        cell: (row) => html`
          <a href=${linkTo(row)} onClick=${() => scrollTo(0, 0)}>Revision ${row.revision}</a>
        `,
      },
      { title: "When", cell: (row) => moment(row.created_at) },
      { title: "Series changed", cell: (row) => row.series.join(", ") },
      { title: "From", minor: true, cell: (row) => SOURCES[row.source] ?? row.source },
      items.some((row) => row.created_by) && {
        title: "By",
        minor: true,
        cell: (row) => row.created_by_name ?? NOTHING,
      },
      items.length > 1 && { title: unseen("Restore"), cell: restore },
    ];
    return html`
      ${restored?.revision === latest && restored && html`<${Restored} reply=${restored} />`}
      <${Table} label="Revisions" columns=${columns} rows=${items} rowKey=${({ revision }) => revision} />
      ${
        next &&
        limit < AT_MOST &&
        html`
          <div class="actions foot">
            <button type="button" onClick=${() => setLimit(AT_MOST)}>Show older revisions</button>
          </div>
        `
      }
    `;
  }
  return html`
    <${Card}
      title="Revisions"
      about="Every change is kept, so a forecast can be traced to its data, and a mistake undone."
    >
      <${Loaded} from=${{ ...loaded, data: loaded.data ?? loaded.earlier }} show=${show} />
    <//>
  `;
}
