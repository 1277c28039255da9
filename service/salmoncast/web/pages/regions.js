import { link } from "../lib/address.js";
import { get } from "../lib/api.js";
import { capital, listed, NOTHING, whole } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { JobList } from "../results/job-list.js";
import { Card, PageHead } from "../ui/layout.js";
import { Empty, Loaded } from "../ui/notices.js";
import { aside, Table } from "../ui/table.js";

const COLUMNS = [
  {
    title: "Region",
    cell: ({ region }) => html`<a class="strong" href=${link(["regions", region])}>${region}</a>`,
  },
  { title: "Species", cell: ({ species }) => capital(listed(species)) || NOTHING },
  { title: "Stocks", numeric: true, cell: ({ stocks }) => whole(stocks) },
];

/** Programs can total or forecast stocks of no one region, and those are found only here. */
const WHOSE = {
  title: "For",
  cell: ({ request, year }) =>
    html`${request.name ?? request.region ?? "Chosen stocks"}${aside(request.year ?? year)}`,
};

export function RegionsPage() {
  const regions = useLoad(() => get("regions"), []);
  const show = ({ items }) =>
    items.length
      ? html`<${Table} label="Regions" columns=${COLUMNS} rows=${items} />`
      : html`<${Empty}>There are none yet. Give a stock its region under its Settings.<//>`;
  return html`
    <${PageHead} title="Regions" about="Stocks that share a region can be forecast as one total." />
    <${Card}><${Loaded} from=${regions} show=${show} /><//>
    <${JobList} title="Totals" kind="totals" about=${WHOSE} />
    <${JobList} title="Forecasts of each stock" kind="batches" about=${WHOSE} />
  `;
}
