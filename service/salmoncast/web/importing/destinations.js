// Where a file can go. Each destination has its fields, a rehearsal that stores nothing, and the real thing.

import { link, stockLink } from "../lib/address.js";
import { find, get, getAll, path, upload, write } from "../lib/api.js";
import { useLoad } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { RegionField, SpeciesField } from "../stock/details.js";
import { SelectField, TextField } from "../ui/fields.js";

const stem = (file) => file.name.replace(/\.[^.]*$/, "");

/** What was typed, or else what the file says. */
export function withDefaults(place, file, report) {
  const name = place.name ?? report?.stock ?? stem(file).replaceAll("_", " ");
  return {
    ...place,
    name,
    species: place.species ?? report?.species,
    covariate: place.covariate ?? stem(file).toLowerCase().replace(/\W+/g, "_"),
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
    <${TextField} label="Id" hint="Its name in addresses and programs." ...${bind("id")} value=${place.id ?? id} />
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

async function storeNewStock(file, query, place) {
  const id = parse.identifier(await idOf(place), "id");
  const address = path`stocks/${id}`;
  if (await find(address)) throw parse.fault("id", "Another stock has this id.");
  const details = {
    name: parse.required(place.name, "name").trim(),
    species: place.species,
    region: place.region?.trim() || null,
  };
  await write("PUT", address, details);
  try {
    await upload(`${address}/imports`, file, query);
  } catch (error) {
    // Leave no empty stock behind. One that did get its data, though the reply was lost, stays.
    if ((await find(address))?.revision === 0) await write("DELETE", address);
    throw error;
  }
  return [[details.name, stockLink(id, "data")]];
}

const rehearsal = (query) => ({ ...query, dry_run: true });
const forStocks = (query, place) => ({ ...query, species: place.species, region: place.region?.trim() });
const covariateOf = (file, place) => parse.identifier(withDefaults(place, file).covariate, "covariate");

/** `reads` are the fields that change the rehearsal. `store` gives `[name, address]` of what it stored. */
export const DESTINATIONS = {
  new: {
    label: "A new stock",
    Fields: NewStockFields,
    reads: ["species"],
    rehearse: (file, query, { species }) =>
      upload("import-previews", file, { ...query, mode: null, species }),
    store: storeNewStock,
  },
  stock: {
    label: "An existing stock",
    Fields: StockChoice,
    reads: ["stock"],
    rehearse: async (file, query, { stock }) =>
      stock ? upload(path`stocks/${stock}/imports`, file, rehearsal(query)) : null,
    async store(file, query, { stock }) {
      await upload(path`stocks/${stock}/imports`, file, query);
      return [[(await find(path`stocks/${stock}`)).name, stockLink(stock, "data")]];
    },
  },
  many: {
    label: "Every stock in the file",
    Fields: ({ bind }) => html`
      <${SpeciesField} unset="As the file says" ...${bind("species")} />
      <${RegionField} ...${bind("region")} />
    `,
    reads: ["species", "region"],
    rehearse: (file, query, place) => upload("imports", file, rehearsal(forStocks(query, place))),
    async store(file, query, { typed }) {
      const { stocks } = await upload("imports", file, forStocks(query, typed));
      return stocks.map(({ id, stock }) => [stock ?? id, stockLink(id, "data")]);
    },
  },
  covariate: {
    label: "A shared covariate",
    Fields: ({ place, bind }) => html`
      <${TextField}
        label="Covariate name"
        hint="Such as pdo or sst."
        ...${bind("covariate")}
        value=${place.covariate}
      />
    `,
    reads: ["covariate"],
    rehearse: async (file, query, place) =>
      upload(path`covariates/${covariateOf(file, place)}/imports`, file, rehearsal(query)),
    async store(file, query, place) {
      const name = covariateOf(file, place).toLowerCase();
      await upload(path`covariates/${name}/imports`, file, query);
      return [[name, link(["covariates", name])]];
    },
  },
};
