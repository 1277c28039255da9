// Says what has changed since a forecast or a total was made.

import { get } from "../lib/api.js";
import { listed } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Loaded, Notice, Sentences } from "../ui/notices.js";
import { detailChanges, targetChanges } from "./describe.js";

/** `names` has the stocks' names by id, for a total. */
function sentences(changes, names) {
  const of = (what) => changes.filter((change) => change.what === what);
  const whose = (found) => listed([...new Set(found.map(({ stock }) => names[stock]))]);
  const series = (found) => listed([...new Set(found.map(({ name }) => `“${name}”`))]);
  const [data, shared, deleted] = ["data", "covariate", "deleted"].map(of);
  return [
    deleted.length > 0 && `The data of ${whose(deleted)} has been deleted, so this total cannot be issued.`,
    data.length > 0 &&
      (names
        ? `The data of ${whose(data)} has changed since this total was made.`
        : `The data has changed since this was made from revision ${data[0].before.revision}: ${series(data)}.`),
    shared.length > 0 && `Shared data that it used has changed since: ${series(shared)}.`,
    ...of("details").map(
      ({ name, before, after }) => `The details of ${name} have changed since. ${detailChanges(before, after).join(". ")}.`,
    ),
    ...of("targets").map(
      ({ before, after }) =>
        `The goal or targets have changed since. ${targetChanges(before, after).join(". ")}. ` +
        "This forecast's odds and its memo go by the old ones, and the catch planner by the new.",
    ),
  ].filter(Boolean);
}

/** `address` is the job's path in the API, and `again` leads to a new run of it. */
export function ChangedSince({ address, again, stocks }) {
  const loaded = useLoad(() => get(`${address}/changes`), [address], { live: true });
  const names = stocks && Object.fromEntries(stocks.map(({ stock, name }) => [stock, name ?? stock]));
  const show = ({ items }) =>
    items.length > 0 &&
    html`
      <${Notice} kind="warning">
        <${Sentences} items=${sentences(items, names)} />
        ${again && html`<a href=${again}>Run it again</a>`}
      <//>
    `;
  return (loaded.data || loaded.error) && html`<${Loaded} from=${loaded} show=${show} />`;
}
