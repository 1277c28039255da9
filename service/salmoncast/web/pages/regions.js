import { link } from "../lib/address.js";
import { get } from "../lib/api.js";
import { capital, listed, NOTHING, whole } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Card, PageHead } from "../ui/layout.js";
import { Empty, Loaded } from "../ui/notices.js";
import { Table } from "../ui/table.js";

const COLUMNS = [
  {
    title: "Region",
    cell: ({ region }) => html`<a class="strong" href=${link(["regions", region])}>${region}</a>`,
  },
  { title: "Species", cell: ({ species }) => capital(listed(species)) || NOTHING },
  { title: "Stocks", numeric: true, cell: ({ stocks }) => whole(stocks) },
];

export function RegionsPage() {
  const regions = useLoad(() => get("regions"), []);
  const show = ({ items }) =>
    items.length
      ? html`<${Table} label="Regions" columns=${COLUMNS} rows=${items} />`
      : html`<${Empty}>There are none yet. Give a stock its region under its Settings.<//>`;
  return html`
    <${PageHead} title="Regions" about="Stocks that share a region can be forecast as one total." />
    <${Card}><${Loaded} from=${regions} show=${show} /><//>
  `;
}
