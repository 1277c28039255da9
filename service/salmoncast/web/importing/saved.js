// The mappings that are saved with a stock, each of which can be forgotten.

import { get, path, write } from "../lib/api.js";
import { moment } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Action } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { aside, Table, unseen } from "../ui/table.js";

const MOST_HEADINGS = 8;

function headingsOf({ headings = {} }) {
  const texts = Object.values(headings);
  return (
    texts.slice(0, MOST_HEADINGS).join(", ") + (texts.length > MOST_HEADINGS ? ", …" : "") || "No header"
  );
}

export function SavedMappings({ stock }) {
  const address = path`stocks/${stock.id}/mappings`;
  const saved = useLoad(() => get(address), [address]).data?.items;
  const forget = ({ id }) => write("DELETE", `${address}/${id}`);
  const columns = [
    { title: "File", cell: (one) => html`${one.file_name ?? "Unnamed"}${aside(one.mapping.sheet)}` },
    { title: "Headings", cell: (one) => headingsOf(one.mapping) },
    { title: "Saved", minor: true, cell: (one) => moment(one.saved_at) },
    {
      title: unseen("Forget"),
      cell: (one) =>
        html`<${Action} kind="plain" label="Forget ${one.file_name}" action=${() => forget(one)}>Forget<//>`,
    },
  ];
  return (
    saved?.length > 0 &&
    html`
      <${Card} title="Remembered layouts" about="A file with these headings is read as it was last time.">
        <${Table} label="Remembered layouts" columns=${columns} rows=${saved} rowKey=${(one) => one.id} />
      <//>
    `
  );
}
