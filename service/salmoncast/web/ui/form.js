// A form that runs one action at a time, puts each refusal beside its field, and guards what is not saved.

import { useCanWrite } from "../lib/key.js";
import { useUnsaved } from "../lib/unsaved.js";
import { createContext, html, useContext, useEffect, useLayoutEffect, useRef, useState } from "../lib/view.js";
import { Faults, placeFaults } from "./faults.js";
import { Notice, Prose } from "./notices.js";

export { useDraft, useKeptDraft } from "./draft.js";
export { Faults, placeFaults };

const Busy = createContext(false);

function focusFirstFault(form) {
  const control = form.querySelector("[aria-invalid=true]");
  for (let fold = control?.closest("details"); fold; fold = fold.parentElement.closest("details"))
    fold.open = true;
  control?.focus();
}

function contentsOf(form) {
  const controls = [...form.querySelectorAll("input, select, textarea")];
  return JSON.stringify(controls.map((control) => [control.value, control.checked]));
}

/** Compares the controls with how they stood before the user's first touch, so it needs to know no draft. */
function useChanges(form) {
  const state = useRef({ touched: false }).current;
  useLayoutEffect(() => {
    if (!state.touched) state.before = contentsOf(form.current);
  });
  return {
    any: () => state.touched && contentsOf(form.current) !== state.before,
    touch: () => (state.touched = true),
    /** Counts them as saved, and returns a way to take that back. */
    settle() {
      const earlier = { ...state };
      Object.assign(state, { touched: false, before: contentsOf(form.current) });
      return () => Object.assign(state, earlier);
    },
  };
}

function Restored({ kept }) {
  return html`
    <${Notice}>
      The form is as you left it.
      <button type="button" class="plain" onClick=${kept.reset}>Start afresh</button>
    <//>
  `;
}

/**
 * `action` gets the `value` of the button that was pressed. What it returns is shown as a confirmation, until
 * the next change. Leaving with changes asks first, unless they are `kept` by `useKeptDraft`.
 */
export function Form({ action, label, kept, children }) {
  const form = useRef(null);
  const running = useRef(false);
  const [{ faults = {}, busy = false, done }, setState] = useState({});
  const changes = useChanges(form);
  useUnsaved(() => !kept && changes.any());
  useLayoutEffect(() => {
    if (done && changes.any()) setState({});
  });

  async function submit(event) {
    event.preventDefault();
    if (running.current) return;
    running.current = true;
    const unsettle = changes.settle();
    setState({ busy: true });
    try {
      setState({ done: await action(event.submitter?.value) });
      kept?.sent();
    } catch (error) {
      unsettle();
      const fields = [...(form.current?.querySelectorAll("[data-field]") ?? [])];
      setState({
        faults: placeFaults(
          error,
          fields.map((field) => field.dataset.field),
        ),
      });
    }
    running.current = false;
  }

  const hasFaults = Object.keys(faults).length > 0;
  useEffect(() => {
    if (hasFaults) focusFirstFault(form.current);
  }, [hasFaults && faults]);

  return html`
    <form
      ref=${form}
      aria-label=${label}
      novalidate
      onSubmit=${submit}
      onInputCapture=${changes.touch}
      onClickCapture=${(event) => event.target.closest("button[type=button]") && changes.touch()}
      onInput=${() => done && setState({})}
    >
      ${kept?.restored && html`<${Restored} kept=${kept} />`}
      <${Busy.Provider} value=${busy}><${Faults.Provider} value=${faults}>${children}<//><//>
      ${faults[""] && html`<p class="notice error" role="alert"><${Prose} text=${faults[""]} /></p>`}
      <div role="status">
        ${done && html`<p class="notice done">${done}</p>`}
      </div>
    </form>
  `;
}

/** Not shown to a read-only key, unless it only `reads`. While busy it keeps the keyboard's focus. */
export function Submit({ kind = "primary", value, reads = false, disabled = false, label, children }) {
  const [busy, canWrite] = [useContext(Busy), useCanWrite()];
  if (!reads && !canWrite) return null;
  return html`
    <button class=${kind} value=${value} aria-label=${label} aria-disabled=${busy} disabled=${disabled}>
      ${children}
    </button>
  `;
}

/** A button with no fields, whose refusal is shown under it. */
export function Action({ action, kind = "", ...button }) {
  return html`<${Form} action=${action}><${Submit} kind=${kind} ...${button} /><//>`;
}
