// The event log of a stock or a region.

import { stockLink } from "../lib/address.js";
import { get } from "../lib/api.js";
import { capital, moment } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html, useState } from "../lib/view.js";
import { Card } from "../ui/layout.js";
import { Empty, Loaded } from "../ui/notices.js";
import { aside, Table } from "../ui/table.js";
import { describe } from "./describe.js";

const AT_A_TIME = 30;

async function readEvents(about, pages) {
  let [items, next] = [[], null];
  for (let read = 0; read < pages && (next || !read); read += 1) {
    const page = await get("events", { ...about, newest_first: true, limit: AT_A_TIME, cursor: next });
    [items, next] = [[...items, ...page.items], page.next];
  }
  return { items, next };
}

function what(event) {
  const { title, lines } = describe(event);
  const { revision, changes } = event.after ?? {};
  const shown = changes && event.stock && stockLink(event.stock, "data", { revision, series: changes[0].series });
  return html`${shown ? html`<a href=${shown}>${title}</a>` : title}${lines.map(aside)}`;
}

const COLUMNS = [
  { title: "When and who", cell: (event) => html`${moment(event.at)}${aside(capital(event.actor))}` },
  { title: "What", cell: what },
];

/** `about` is `{ stock }` or `{ region }`. */
export function History({ about }) {
  const [pages, setPages] = useState(1);
  const loaded = useLoad(() => readEvents(about, pages), [about, pages], { live: true });
  const show = ({ items, next }) => html`
    ${items.length ? html`<${Table} label="History" columns=${COLUMNS} rows=${items} />` : html`<${Empty}>No change has been recorded yet.<//>`}
    ${
      next &&
      html`
        <div class="actions foot">
          <button type="button" onClick=${() => setPages(pages + 1)}>Show earlier changes</button>
        </div>
      `
    }
  `;
  return html`
    <${Card} title="History" about="Who changed what, newest first.">
      <${Loaded} from=${{ ...loaded, data: loaded.data ?? loaded.earlier }} show=${show} />
    <//>
  `;
}
