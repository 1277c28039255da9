// What changed, when, and by whom.

import { get } from "../lib/api.js";
import { moment, NOTHING } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html, useState } from "../lib/view.js";
import { Card } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";
import { Table } from "../ui/table.js";

const AT_FIRST = 5;
const AT_MOST = 1000;
const SOURCES = { api: "An edit", import: "A file", sync: "A database sync", demo: "The demo" };

export function Revisions({ address, linkTo }) {
  const [limit, setLimit] = useState(AT_FIRST);
  const loaded = useLoad(() => get(address, { limit }), [address, limit]);
  function show({ items, next }) {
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
        title: "Key",
        minor: true,
        cell: (row) => row.created_by ?? NOTHING,
      },
    ];
    return html`
      <${Table} label="Revisions" columns=${columns} rows=${items} />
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
      about="Every change is kept, so an old forecast can always be traced to its data."
    >
      <${Loaded} from=${{ ...loaded, data: loaded.data ?? loaded.earlier }} show=${show} />
    <//>
  `;
}
