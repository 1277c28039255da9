// What has been typed into a form so far.

import { address } from "../lib/address.js";
import { forget, note, recall } from "../lib/visit.js";
import { useState } from "../lib/view.js";

function bound(draft, change) {
  const bind = (key, name = key) => ({
    name,
    value: draft[key],
    onChange: (value) => change({ [key]: value }),
  });
  return { draft, bind, change };
}

/** `bind("year")` gives a field its name, value and handler. */
export function useDraft(initial) {
  const [draft, setDraft] = useState(initial);
  return bound(draft, (changes) => setDraft((old) => ({ ...old, ...changes })));
}

/**
 * `useDraft` for a form that starts a job and stores nothing. Give `kept` to its `Form`. One to a page.
 *
 * Back and a reload find it as it was left. So does a link, until it has been sent; after that a link starts
 * afresh, so that a trial's settings do not slip into the next job. It is dropped if `initial` has changed.
 */
export function useKeptDraft(initial) {
  const [{ first, visitNote, unsentNote }] = useState(() => ({
    first: typeof initial === "function" ? initial() : initial,
    visitNote: `${address.get().visit.id} draft`,
    unsentNote: `${location.hash} draft`,
  }));
  const from = JSON.stringify(first);
  const [state, setState] = useState(() => {
    const found = [recall(visitNote), recall(unsentNote)].find((one) => one?.from === from);
    return { draft: found?.draft ?? first, restored: Boolean(found) && JSON.stringify(found.draft) !== from };
  });
  function change(changes) {
    setState((old) => {
      const draft = { ...old.draft, ...changes };
      [visitNote, unsentNote].forEach((name) => note(name, { from, draft }));
      return { ...old, draft };
    });
  }
  const kept = {
    restored: state.restored,
    sent() {
      note(visitNote, { from, draft: state.draft });
      forget(unsentNote);
    },
    reset() {
      [visitNote, unsentNote].forEach(forget);
      setState({ draft: first, restored: false });
    },
  };
  return { ...bound(state.draft, change), kept };
}
