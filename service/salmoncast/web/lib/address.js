// Each view has an address after the `#`, so that links, reloading and the back button all work.

import { queryString } from "./api.js";
import { signal } from "./signal.js";

function decoded(part) {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function current() {
  const [place, query] = location.hash.replace(/^#\/?/, "").split("?");
  return {
    parts: place.split("/").filter(Boolean).map(decoded),
    query: Object.fromEntries(new URLSearchParams(query)),
  };
}

export const address = signal(current());
addEventListener("hashchange", () => address.set(current()));

/** `link(["stocks", "taku", "data"], { series: "returns" })` */
export const link = (parts, query) => `#/${parts.map(encodeURIComponent).join("/")}${queryString(query)}`;
export const stockLink = (id, tab, query) => link(tab ? ["stocks", id, tab] : ["stocks", id], query);

export function go(href) {
  location.hash = href;
}

/** Changes part of the query, without adding a step to the browser's history. */
export function setQuery(changes) {
  const { parts, query } = current();
  history.replaceState(null, "", link(parts, { ...query, ...changes }));
  address.set(current());
}
