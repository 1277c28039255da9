// How a file was read, and what storing it would change.

import { CheckNotice } from "../data/checks.js";
import { placeText } from "../data/layout.js";
import { exact, NOTHING, plural, whole, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { Fold } from "../ui/layout.js";
import { Badge, Notice, Sentences, Warnings } from "../ui/notices.js";
import { aside, Table } from "../ui/table.js";

const FEW_CORRECTIONS = 12;
const WHERE = { title: "Where", cell: (row) => `${row.series}, ${placeText(row)}` };
const STORED = { title: "Stored", numeric: true, cell: (row) => exact(row.value) };
const IN_FILE = {
  title: "Becomes",
  numeric: true,
  cell: (row) => (row.new_value == null ? "blank" : exact(row.new_value)),
};
const COLUMNS_READ = [
  { title: "Heading", cell: (column) => column.heading },
  { title: "Read as", cell: (column) => words(column.read_as) },
];

/** A file for a new stock has no `changes`: all of it is added. */
function changeOf(report, series) {
  return (
    report.changes?.find((one) => one.series === series.name) ?? {
      added: series.count,
      corrected: 0,
      removed: 0,
    }
  );
}

function SeriesTable({ report }) {
  const changing = report.changes?.some((one) => one.corrected || one.removed);
  const count = (kind) => (series) => whole(changeOf(report, series)[kind] || null);
  const columns = [
    { title: "Series", cell: (series) => series.name },
    { title: "Years", cell: (series) => `${series.first_year} to ${series.last_year}` },
    { title: "Ages", minor: true, cell: (series) => series.ages.join(", ") || NOTHING },
    { title: "Added", numeric: true, cell: count("added") },
    changing && { title: "Corrected", numeric: true, cell: count("corrected") },
    changing && { title: "Removed", numeric: true, cell: count("removed") },
  ];
  return html`<${Table} label="What will change" columns=${columns} rows=${report.series} />`;
}

function howRead({ sheet, year_type: yearType, measure }) {
  return [
    sheet && `It was read from the sheet “${sheet}”.`,
    yearType === "brood" && "Its rows are brood years. Each age is stored under the year that it returned.",
    yearType === "return" && "Its rows are return years.",
    measure && `Its returns count the ${words(measure)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function Details({ report }) {
  const { corrections = [], stale = [], columns, ignored, changes } = report;
  const same = changes?.every((one) => !one.added && !one.corrected && !one.removed);
  return html`
    <p class="about">${howRead(report)}</p>
    <${SeriesTable} report=${report} />
    ${same && html`<${Notice}>Every value in this file is stored already.<//>`}
    <${Warnings} items=${report.warnings} />
    <${CheckNotice} checks=${report.checks} />
    ${
      corrections.length > 0 &&
      html`
        <${Fold} title="Stored values that change" open=${corrections.length <= FEW_CORRECTIONS}>
          <${Table}
            label="Stored values that change"
            columns=${[WHERE, STORED, IN_FILE]}
            rows=${corrections}
          />
        <//>
      `
    }
    ${
      stale.length > 0 &&
      html`
        <${Fold} title="Stored values that the file lacks">
          <p>
            They stay, unless you tick “Remove stored values that the file lacks” under “Change how it is
            read”.
          </p>
          <${Table} label="Stored values that the file lacks" columns=${[WHERE, STORED]} rows=${stale} />
        <//>
      `
    }
    <${Fold} title="Columns read (${columns.length})">
      <${Table} label="Columns read" columns=${COLUMNS_READ} rows=${columns} />
    <//>
    ${
      ignored.length > 0 &&
      html`<${Fold} title="Left out (${ignored.length})"><${Sentences} items=${ignored} /><//>`
    }
  `;
}

export function Reading({ report }) {
  return html`
    <h3>What will change</h3>
    <${Details} report=${report} />
  `;
}

/** A file of many stocks. */
export function Readings({ stocks }) {
  const total = (kind) => (stock) =>
    whole(stock.changes.reduce((sum, change) => sum + change[kind], 0) || null);
  const notes = (stock) => stock.warnings.length + stock.checks.length;
  const columns = [
    {
      title: "Stock",
      cell: (stock) => html`
        ${stock.stock ?? stock.id}
        ${stock.created && html`<${Badge}>New<//>`}${aside(stock.id)}
      `,
    },
    { title: "Series", minor: true, cell: (stock) => stock.series.map((one) => one.name).join(", ") },
    { title: "Added", numeric: true, cell: total("added") },
    { title: "Corrected", numeric: true, cell: total("corrected") },
    { title: "Removed", numeric: true, cell: total("removed") },
  ];
  return html`
    <h3>What will change in ${plural(stocks.length, "stock")}</h3>
    <${Table} label="Stocks in the file" columns=${columns} rows=${stocks} />
    ${stocks.map(
      (stock) => html`
        <${Fold}
          key=${stock.id}
          lazy
          title=${html`
            How ${stock.stock ?? stock.id} was read
            ${notes(stock) > 0 && html`<${Badge} kind="warning">${plural(notes(stock), "warning")}<//>`}
          `}
        >
          <${Details} report=${stock} />
        <//>
      `,
    )}
  `;
}
