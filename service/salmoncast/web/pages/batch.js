// A batch: one forecast for each stock of a region.

import { link, stockLink } from "../lib/address.js";
import { getAll, path } from "../lib/api.js";
import { moment, NOTHING, size } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Progress, reason, StatusBadge, useJob } from "../results/job.js";
import { ReportDownloads } from "../ui/download.js";
import { Card, PageHead } from "../ui/layout.js";
import { aside, Table } from "../ui/table.js";
import { LoadedPage } from "./missing.js";

function Batch({ batch, address }) {
  const { region } = batch.request;
  const { data: stocks = [] } = useLoad(() => getAll("stocks"), []); // one may have left the region since
  const byId = new Map(stocks.map((stock) => [stock.id, stock]));
  const forecast = (row) => html`
    <a class="strong" href=${link(["forecasts", row.id])}>
      ${size(row.point, byId.get(row.stock)?.measure)}
    </a>
  `;
  const columns = [
    {
      title: "Stock",
      cell: (row) => html`<a href=${stockLink(row.stock)}>${byId.get(row.stock)?.name ?? row.stock}</a>`,
    },
    { title: "Year", numeric: true, cell: (row) => row.year ?? NOTHING },
    { title: "Forecast", numeric: true, cell: (row) => (row.point == null ? NOTHING : forecast(row)) },
    {
      title: "Status",
      cell: (row) => html`
        <${StatusBadge} status=${row.status ?? "failed"} />
        ${aside(row.error && reason(row.error))}
        ${aside(row.season_under_way && "Preseason forecast, though this season is being counted")}
      `,
    },
  ];
  const trail = [["Regions", link(["regions"])], ...(region ? [[region, link(["regions", region])]] : [])];
  const finished = batch.status === "finished";
  return html`
    <${PageHead}
      title="A forecast for each stock"
      trail=${trail}
      about="Asked for on ${moment(batch.created_at)}"
    >
      ${
        finished &&
        html`<${ReportDownloads} address=${address} name=${region ?? "batch"} word="Word report" />`
      }
    <//>
    ${!finished && html`<${Progress} job=${batch} address=${address} noun="batch" />`}
    <${Card}>
      <${Table} label="Forecasts" columns=${columns} rows=${[...batch.forecasts, ...batch.refused]} />
    <//>
  `;
}

export function BatchPage({ id }) {
  const address = path`batches/${id}`;
  return html`
    <${LoadedPage}
      what="batch"
      from=${useJob(address)}
      show=${(batch) => html`<${Batch} batch=${batch} address=${address} />`}
    />
  `;
}
