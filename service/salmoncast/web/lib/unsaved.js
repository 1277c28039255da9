// Asks before a page is left with work on it that has not been stored.

import { useLayoutEffect, useRef } from "./view.js";

const QUESTION = "This page has changes that are not saved. Leave it, and lose them?";
const watched = new Set();
const anyUnsaved = () => [...watched].some((isUnsaved) => isUnsaved.current());

/** `isUnsaved()` is asked at the moment of leaving. Every `Form` does this for its own fields. */
export function useUnsaved(isUnsaved) {
  const latest = useRef(null);
  latest.current = isUnsaved;
  useLayoutEffect(() => {
    watched.add(latest);
    return () => watched.delete(latest);
  }, []);
}

export const mayLeave = () => !anyUnsaved() || confirm(QUESTION);

addEventListener("beforeunload", (event) => anyUnsaved() && event.preventDefault());
