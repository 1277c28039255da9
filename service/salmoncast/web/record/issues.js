// Every issue there has been, each with the files that were issued.

import { get } from "../lib/api.js";
import { agesText, capital, day, moment, range, size } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Download } from "../ui/download.js";
import { Card } from "../ui/layout.js";
import { Badge, Loaded } from "../ui/notices.js";
import { aside, Table } from "../ui/table.js";
import { by } from "./roles.js";

const FILES = [
  ["docx", "Word"],
  ["html", "Web"],
  ["xlsx", "Excel"],
];

export function IssueFile({ issue, format, children }) {
  return html`
    <${Download}
      kind="plain"
      address="issues/${issue.id}/report"
      query=${{ format }}
      name="${issue.stock ?? issue.region}-${issue.year}-issued-${issue.id}.${format}"
    >
      ${children}
    <//>
  `;
}

function standing({ status, ended_at: ended, ended_by_name: who }) {
  return html`
    <${Badge} kind=${status === "current" ? "done" : ""}>${status === "current" ? "Stands" : capital(status)}<//>
    ${aside(ended && `${moment(ended)}${by(who)}`)}
  `;
}

const COLUMNS = [
  {
    title: "Issued",
    cell: (issue) => html`
      For ${issue.year}${issue.inseason_date && `, as of ${day(issue.inseason_date)}`}
      ${aside(`${moment(issue.issued_at)}${by(issue.issued_by_name)}`)}${aside(issue.note)}
    `,
  },
  {
    title: "Forecast",
    numeric: true,
    cell: ({ point, p10, p90, measure, ages }) => html`
      ${size(point, measure)}${aside(`80%: ${range({ lower: p10, upper: p90 }, measure)}`)}${aside(ages && agesText(ages))}
    `,
  },
  { title: "Status", cell: standing },
  {
    title: "Files as issued",
    cell: (issue) => html`
      <div class="actions">
        ${FILES.map(([format, title]) => html`<${IssueFile} issue=${issue} format=${format}>${title}<//>`)}
      </div>
    `,
  },
];

/** `owner` is the API's path of the stock or region. */
export function IssueHistory({ owner }) {
  const loaded = useLoad(() => get(`${owner}/issued`), [owner]);
  const show = ({ items }) =>
    items.length > 0 &&
    html`
      <${Card} title="Every issue" about="Nothing that was issued is erased, and its files never change.">
        <${Table} label="Every issue" columns=${COLUMNS} rows=${[...items].reverse()} rowKey=${({ id }) => id} />
      <//>
    `;
  return html`<${Loaded} from=${loaded} show=${show} />`;
}
