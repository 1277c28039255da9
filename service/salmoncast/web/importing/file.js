// One file, from the reader's questions, through what would change, to storing it.

import { noteWrite } from "../lib/api.js";
import { useLoad } from "../lib/load.js";
import { html, useContext, useEffect, useRef, useState } from "../lib/view.js";
import { Radios } from "../ui/fields.js";
import { Faults, Form, placeFaults, Submit, useDraft } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { Notice, Prose } from "../ui/notices.js";
import { DESTINATIONS, withDefaults } from "./destinations.js";
import { NO_OPTIONS, OPTION_NAMES, queryOf, ReadingOptions, stillAnswers, withAnswer } from "./options.js";
import { Answered, Question } from "./question.js";
import { Reading, Readings } from "./reading.js";

const TYPING_PAUSE = 250;
const CHOICES = Object.entries(DESTINATIONS).map(([to, { label }]) => [to, label]);

/** The reader's reply: a wait, a question, a refusal, or what it read. */
function Outcome({ rehearsed: { data, error }, refusal, onAnswer, onEveryStock }) {
  if (error?.choices?.length)
    return html`<${Question} problem=${error} onAnswer=${onAnswer} onEveryStock=${onEveryStock} />`;
  if (error) return html`<${Notice} kind="error"><${Prose} text=${refusal ?? error.message} /><//>`;
  if (data === undefined) return html`<p class="waiting" role="status">Reading the file…</p>`;
  return (
    data && (data.stocks ? html`<${Readings} stocks=${data.stocks} />` : html`<${Reading} report=${data} />`)
  );
}

function FileForm({ file, stock, to, onStored }) {
  const { draft: typed, bind, change } = useDraft({ to, stock: stock?.id });
  const [options, setOptions] = useState(NO_OPTIONS);
  const [answers, setAnswers] = useState([]);
  const outcome = useRef(null);
  const destination = DESTINATIONS[typed.to];
  const query = answers.reduce(withAnswer, queryOf(options));
  const rehearsed = useLoad(
    () => destination.rehearse(file, query, typed),
    [typed.to, query, destination.reads.map((field) => typed[field])],
    { delay: TYPING_PAUSE },
  );
  const { data, error, earlier } = rehearsed;
  const place = { ...withDefaults(typed, file, data ?? earlier), typed };
  const faults = error && !error.choices ? placeFaults(error, [...OPTION_NAMES, "covariate", "region"]) : {};

  /** The button that was pressed goes away, so the keyboard's focus needs somewhere to be. */
  function answer(next) {
    setAnswers(next);
    outcome.current.focus({ preventScroll: true });
  }
  function changeOptions(next) {
    setOptions(next);
    setAnswers(answers.filter(stillAnswers(next)));
  }
  async function store() {
    const stored = await destination.store(file, query, place);
    onStored(stored);
    noteWrite();
  }
  const fields = html`<${destination.Fields} place=${place} bind=${bind} change=${change} />`;
  return html`
    <${Form} action=${store}>
      ${
        !stock &&
        html`
          <div class="fields">
            <${Radios} label="Store it as" choices=${CHOICES} ...${bind("to")} />
            <${Placed} faults=${faults}>${fields}<//>
          </div>
        `
      }
      <${Answered} answers=${answers} onUndo=${(index) => answer(answers.slice(0, index))} />
      <div ref=${outcome} tabindex="-1" class="outcome">
        <${Outcome}
          rehearsed=${rehearsed}
          refusal=${faults[""]}
          onAnswer=${(choice) => answer([...answers, { parameter: error.parameter, choice }])}
          onEveryStock=${typed.to === "new" && (() => change({ to: "many" }))}
        />
      </div>
      <${Placed} faults=${faults}>
        <${ReadingOptions}
          value=${options}
          onChange=${changeOptions}
          headings=${earlier?.columns?.map((column) => column.heading)}
          canReplace=${typed.to !== "new"}
        />
      <//>
      <${Submit} disabled=${!data}>Store it<//>
    <//>
  `;
}

/** Adds the rehearsal's refusals to those of the form. */
function Placed({ faults, children }) {
  return html`<${Faults.Provider} value=${{ ...useContext(Faults), ...faults }}>${children}<//>`;
}

function Stored({ links }) {
  const notice = useRef(null);
  useEffect(() => notice.current.focus(), []);
  return html`
    <div ref=${notice} class="notice done" role="status" tabindex="-1">
      Stored in
      ${links.map(([name, href], index) => html`${index > 0 && ", "}<a href=${href}>${name}</a>`)}.
    </div>
  `;
}

/** With `stock`, the file goes to that stock. Otherwise the user chooses, starting from `to`. */
export function FileCard({ file, stock, to, onRemove }) {
  const [stored, setStored] = useState(null);
  const remove = html`
    <button type="button" class="plain" aria-label="Leave out ${file.name}" onClick=${onRemove}>
      Leave out
    </button>
  `;
  return html`
    <${Card} title=${file.name} actions=${!stored && remove}>
      ${
        stored
          ? html`<${Stored} links=${stored} />`
          : html`<${FileForm} file=${file} stock=${stock} to=${to} onStored=${setStored} />`
      }
    <//>
  `;
}
