// Series that every stock can use, such as sea temperature.

import { SeriesView } from "../data/series.js";
import { Revisions } from "../data/revisions.js";
import { link } from "../lib/address.js";
import { get, getAll, path } from "../lib/api.js";
import { listed, whole } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Card, PageHead } from "../ui/layout.js";
import { Empty, Loaded } from "../ui/notices.js";
import { Table } from "../ui/table.js";
import { LoadedPage } from "./missing.js";

const COLUMNS = [
  {
    title: "Covariate",
    cell: ({ name }) => html`<a class="strong" href=${link(["covariates", name])}>${name}</a>`,
  },
  { title: "Years", cell: (one) => `${one.first_year} to ${one.last_year}` },
  { title: "Kept by", minor: true, cell: (one) => (one.daily ? "Date" : "Year") },
  { title: "Values", numeric: true, cell: (one) => whole(one.count) },
];

export function CovariatesPage() {
  const covariates = useLoad(() => getAll("covariates"), []);
  const show = (items) =>
    items.length
      ? html`<${Table} label="Covariates" columns=${COLUMNS} rows=${items} />`
      : html`<${Empty}>There are none yet.<//>`;
  return html`
    <${PageHead}
      title="Covariates"
      about="Series that any stock's models can use, such as sea temperature or the PDO."
    >
      <a class="button primary" href=${link(["import"], { to: "covariate" })}>Add files</a>
    <//>
    <${Card}><${Loaded} from=${covariates} show=${show} /><//>
  `;
}

export function CovariatePage({ id: name, query }) {
  const address = path`covariates/${name}`;
  const latest = useLoad(() => get(`${address}/revisions`, { limit: 1 }), [name]);
  const readers = useLoad(() => get(`${address}/stocks`), [name], { live: true });
  const names = readers.data?.items.map((stock) => stock.name);
  const neededBy = !names
    ? "It is not known which stocks' methods use it."
    : names.length
      ? `The ${names.length > 1 ? "methods" : "method"} of ${listed(names)} ${names.length > 1 ? "use" : "uses"} it, and would have to do without it or fail.`
      : "No stock's method uses it.";
  const at = (revision) => link(["covariates", name], { revision });
  const show = () => html`
    <${PageHead} title=${name} trail=${[["Covariates", link(["covariates"])]]} about="Shared by all stocks" />
    <${SeriesView} address=${address} name=${name} query=${query} latestLink=${at()} neededBy=${neededBy} />
    <${Revisions} owner=${address} linkTo=${({ revision }) => at(revision)} />
  `;
  return html`<${LoadedPage} what="covariate" from=${latest} show=${show} />`;
}
