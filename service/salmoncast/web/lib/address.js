// Each view has an address after the `#`, so that links, reloading and the back button all work.

import { queryString } from "./api.js";
import { signal } from "./signal.js";
import { mayLeave } from "./unsaved.js";
import { currentVisit, noteScroll } from "./visit.js";

function decoded(part) {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function current(earlier) {
  const [place, query] = location.hash.replace(/^#\/?/, "").split("?");
  return {
    parts: place.split("/").filter(Boolean).map(decoded),
    query: Object.fromEntries(new URLSearchParams(query)),
    visit: currentVisit(earlier),
  };
}

export const address = signal(current());

// The browser has moved already, so staying means moving back.
addEventListener("hashchange", () => {
  const { visit } = address.get();
  const next = current(visit);
  if (next.visit.id === visit.id) return;
  if (!mayLeave()) return history.go(visit.step - next.visit.step);
  noteScroll(visit);
  address.set(next);
});
addEventListener("pagehide", () => noteScroll(address.get().visit));

/** `link(["stocks", "taku", "data"], { series: "returns" })` */
export const link = (parts, query) => `#/${parts.map(encodeURIComponent).join("/")}${queryString(query)}`;
export const stockLink = (id, tab, query) => link(tab ? ["stocks", id, tab] : ["stocks", id], query);

export function go(href) {
  location.hash = href;
}

/** Changes part of the query, without adding a step to the browser's history. */
export function setQuery(changes) {
  const { parts, query, visit } = address.get();
  if (history.state?.id !== visit.id) return; // the page is being left
  history.replaceState(visit, "", link(parts, { ...query, ...changes }));
  address.set(current());
}
