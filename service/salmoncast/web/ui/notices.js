// Messages: the server's sentences, warnings, and what stands in for something that is not there yet.

import { withoutField, words } from "../lib/format.js";
import { html } from "../lib/view.js";

/** The API's names for things that have a field here. */
const LABELS = new Map([
  ["exclude_years", "“Years to leave out”"],
  ["age_notation", "“Age notation”"],
  ["date_order", "“Date order”"],
  ["freshwater_age", "“Freshwater age”"],
  ["season_year", "“Season year”"],
  ["year_type", "“Year type”"],
  ["first_year", "“First year of data”"],
  ["mode=replace", "“Remove stored values that the file lacks”"],
]);

/** The API marks names with backticks. */
export function Prose({ text }) {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? (LABELS.get(part) ?? html`<code>${words(part)}</code>`) : part));
}

/** `kind` is `info`, `warning`, `error` or `done`. */
export function Notice({ kind = "info", children }) {
  return html`<div class="notice ${kind}" role=${kind === "error" ? "alert" : undefined}>${children}</div>`;
}

export function Sentences({ items }) {
  return html`
    <ul class="sentences">
      ${items.map((text) => html`<li><${Prose} text=${text} /></li>`)}
    </ul>
  `;
}

/** `of` is a result, whose notices are worded for a page. One of version 0.1.0 has only the API's text. */
export function Warnings({ of, items = of?.notices?.map((notice) => notice.plain) ?? of?.warnings }) {
  return items?.length > 0 && html`<${Notice} kind="warning"><${Sentences} items=${items} /><//>`;
}

/** `kind` is as for a notice. */
export const Badge = ({ kind = "", children }) => html`<span class="badge ${kind}">${children}</span>`;
export const Empty = ({ children }) => html`<p class="empty">${children}</p>`;

/** Shows `show(data)` once `useLoad` has an answer, and until then a wait or the error. */
export function Loaded({ from: { data, error, retry }, show }) {
  if (error) {
    return html`
      <${Notice} kind="error">
        <${Prose} text=${withoutField(error.message)} />
        ${
          error.status !== 404 &&
          html`<button type="button" class="plain" onClick=${retry}>Try again</button>`
        }
      <//>
    `;
  }
  return data === undefined ? html`<p class="waiting" role="status">Loading…</p>` : show(data);
}
