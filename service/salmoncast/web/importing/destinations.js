// Where a file can go. Each destination has its fields, a rehearsal that stores nothing, and the real thing.

import { link, stockLink } from "../lib/address.js";
import { find, get, getAll, noteWrite, path } from "../lib/api.js";
import { plural } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { RegionField, SpeciesField } from "../stock/details.js";
import { SelectField, TextField } from "../ui/fields.js";
import { sendFile } from "./sending.js";

const stem = (file) => file.name.replace(/\.[^.]*$/, "");

/** What was typed, or else what the file says. */
export function withDefaults(place, file, report) {
  const name = place.name ?? report?.stock ?? stem(file).replaceAll("_", " ");
  return {
    ...place,
    name,
    species: place.species ?? report?.species,
    covariate: place.covariate ?? (place.to === "covariate" ? report?.series?.[0].name : undefined),
  };
}

/** The id that was typed, or else the server's for the name. */
async function idOf({ id, name }) {
  return id ?? (await get("stock-ids", { name: parse.required(name, "name").trim() })).id;
}

async function lookUp(place) {
  const id = await idOf(place);
  return { id, taken: id && (await find(path`stocks/${id}`)) };
}

function NewStockFields({ place, bind, change }) {
  const { id = "", taken } = useLoad(() => lookUp(place), [place.id, place.name], { delay: 200 }).data ?? {};
  return html`
    <${TextField} label="Stock name" ...${bind("name")} value=${place.name} />
    <${TextField}
      label="Id"
      hint="Its name in addresses and programs."
      ...${bind("id")}
      value=${place.id ?? id}
    />
    <${SpeciesField} ...${bind("species")} value=${place.species} />
    <${RegionField} ...${bind("region")} />
    ${
      taken &&
      html`
        <p class="notice warning field wide">
          This id belongs to ${taken.name}.
          <button type="button" class="plain" onClick=${() => change({ to: "stock", stock: taken.id })}>
            Add the file to that stock
          </button>
        </p>
      `
    }
  `;
}

function StockChoice({ bind }) {
  const stocks = useLoad(() => getAll("stocks"), []).data ?? [];
  const choices = stocks
    .map(({ id, name }) => [id, `${name} (${id})`])
    .sort((a, b) => a[1].localeCompare(b[1]));
  return html`<${SelectField} label="Stock" choices=${choices} ...${bind("stock")} />`;
}

function CovariateFields({ place, bind, report }) {
  const [change] = report?.changes ?? [];
  const stored = change && change.count - change.added + change.removed;
  return html`
    <${TextField}
      label="Covariate name"
      hint="Such as pdo or sst."
      ...${bind("covariate")}
      value=${place.covariate}
    />
    ${
      stored > 0 &&
      html`
        <p class="notice warning field wide">
          The name ${change.series} is taken by a covariate with ${plural(stored, "value")}, and this file
          will go into that. If it holds something else, give it another name.
        </p>
      `
    }
  `;
}

/** What `store` gives for each stock or covariate: its link, and the revision to undo if it made one. */
function storedIn(kind, id, name, { changes, revision }) {
  const changed = changes.some((one) => one.added || one.corrected || one.removed);
  const href = kind === "stock" ? stockLink(id, "data") : link(["covariates", id]);
  return { kind, id, name, href, revision: changed ? revision : null };
}

/** The server makes the stock and stores its file together, so a cut connection leaves no empty stock. */
async function storeNewStock(request, place) {
  const id = parse.identifier(await idOf(place), "id");
  const name = parse.required(place.name, "name").trim();
  const details = { name, species: place.species, region: place.region?.trim() };
  try {
    const reply = await sendFile(path`stocks/${id}/imports`, { ...request, headers: null }, details);
    return [storedIn("stock", id, name, reply)];
  } catch (error) {
    if (error.status !== 409) throw error;
    noteWrite();
    throw parse.fault("id", "Another stock has this id.");
  }
}

/** Until a name is typed, it has the one that the server suggests from the column that is read. */
async function rehearseCovariate(request, { covariate }) {
  const suggested = async () =>
    (await sendFile("import-previews", request, { mode: null, as_covariate: true })).series[0].name;
  return sendFile(covariateImports(covariate ?? (await suggested())), request, REHEARSAL);
}

const REHEARSAL = { dry_run: true };
const forStocks = (place) => ({ species: place.species, region: place.region?.trim() });
const covariateImports = (name) => path`covariates/${parse.identifier(name, "covariate")}/imports`;

/** `reads` are the fields that change the rehearsal. `sheet` says whose saved mappings may fit the file. */
export const DESTINATIONS = {
  new: {
    label: "A new stock",
    Fields: NewStockFields,
    reads: ["species"],
    sheet: ({ species }) => ({ species }),
    rehearse: (request, { species }) => sendFile("import-previews", request, { mode: null, species }),
    store: storeNewStock,
  },
  stock: {
    label: "An existing stock",
    Fields: StockChoice,
    reads: ["stock"],
    sheet: ({ stock }) => ({ stock }),
    rehearse: async (request, { stock }) =>
      stock ? sendFile(path`stocks/${stock}/imports`, request, REHEARSAL) : null,
    async store(request, { stock }) {
      const { name } = await get(path`stocks/${stock}`);
      return [storedIn("stock", stock, name, await sendFile(path`stocks/${stock}/imports`, request))];
    },
  },
  many: {
    label: "Every stock in the file",
    Fields: ({ bind }) => html`
      <${SpeciesField} unset="As the file says" ...${bind("species")} />
      <${RegionField} ...${bind("region")} />
    `,
    reads: ["species", "region"],
    sheet: ({ species }) => ({ species }),
    rehearse: (request, place) => sendFile("imports", request, { ...forStocks(place), ...REHEARSAL }),
    async store(request, { typed }) {
      const { stocks } = await sendFile("imports", request, forStocks(typed));
      return stocks.map((one) => storedIn("stock", one.id, one.stock ?? one.id, one));
    },
  },
  covariate: {
    label: "A shared covariate",
    Fields: CovariateFields,
    reads: ["covariate"],
    sheet: ({ covariate }) => ({
      as_covariate: true,
      covariate: /^\w[\w.-]*$/.test(covariate ?? "") ? covariate : null,
    }),
    rehearse: rehearseCovariate,
    async store(request, { covariate }) {
      const reply = await sendFile(covariateImports(covariate), request);
      return [storedIn("covariate", reply.series[0].name, reply.series[0].name, reply)];
    },
  },
};
