// Where files are dropped. Each gets a card of its own, and is stored on its own.

import { address, go, link, stockLink } from "../lib/address.js";
import { signal } from "../lib/signal.js";
import { html, useEffect, useState } from "../lib/view.js";
import { PageHead } from "../ui/layout.js";
import { FileCard } from "./file.js";
import { SavedMappings } from "./saved.js";

let filesSeen = 0;
/** Files that were dropped on any page, until the page for files has taken them. */
const dropped = signal([]);

addEventListener("drop", ({ dataTransfer }) => {
  if (!dataTransfer?.files.length) return;
  const { parts } = address.get();
  dropped.set([...dataTransfer.files]);
  if (parts.at(-1) === "import" && parts.length !== 2) return;
  if (parts[0] === "stocks" && parts[1]) go(stockLink(parts[1], "import"));
  else go(link(["import"], { to: parts[0] === "covariates" ? "covariate" : null }));
});

function DropZone({ onFiles }) {
  const [over, setOver] = useState(false);
  function choose(event) {
    onFiles([...event.target.files]);
    event.target.value = "";
  }
  return html`
    <label
      class=${over ? "drop over" : "drop"}
      onDragOver=${() => setOver(true)}
      onDragLeave=${() => setOver(false)}
      onDrop=${() => setOver(false)}
    >
      <input type="file" class="unseen" multiple onChange=${choose} />
      <strong>
        Drop files here, or
        <u>choose them</u>
      </strong>
      <span>
        Brood tables, returns by age, ForecastR files, daily counts or covariates, as Excel, CSV or text.
      </span>
    </label>
  `;
}

function Files({ stock, to }) {
  const [files, setFiles] = useState([]);
  const add = (chosen) =>
    setFiles((old) => [...old, ...chosen.map((file) => ({ file, key: (filesSeen += 1) }))]);
  const waiting = dropped.use();
  useEffect(() => {
    if (!dropped.get().length) return;
    add(dropped.get());
    dropped.set([]);
  }, [waiting]);
  const remove = (key) => setFiles((old) => old.filter((one) => one.key !== key));
  return html`
    <${DropZone} onFiles=${add} />
    ${files.map(
      ({ file, key }) => html`
        <${FileCard} key=${key} file=${file} stock=${stock} to=${to} onRemove=${() => remove(key)} />
      `,
    )}
  `;
}

export function ImportPage({ query }) {
  return html`
    <${PageHead}
      title="Add files"
      trail=${[["Stocks", link([])]]}
      about="Nothing is stored until you have seen how it was read."
    />
    <${Files} to=${query.to === "covariate" ? "covariate" : "new"} />
  `;
}

export const ImportTab = ({ stock }) => html`
  <${Files} stock=${stock} to="stock" />
  <${SavedMappings} stock=${stock} />
`;
