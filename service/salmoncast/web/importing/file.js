// One file, from its sheet and the reader's questions, through what would change, to storing it.

import { noteWrite, unchangedSince } from "../lib/api.js";
import { useLoad } from "../lib/load.js";
import { html, useContext, useEffect, useRef, useState } from "../lib/view.js";
import { UndoImport } from "../record/undo.js";
import { Radios } from "../ui/fields.js";
import { Faults, Form, placeFaults, Submit, useDraft } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { Notice } from "../ui/notices.js";
import { DESTINATIONS, withDefaults } from "./destinations.js";
import { areaOf, toSend } from "./mapping.js";
import { OPTION_NAMES, ReadingOptions, stillAnswers, withAnswer } from "./options.js";
import { Answered, Question } from "./question.js";
import { Reading, Readings } from "./reading.js";
import { FILE_CHANGED, sendFile } from "./sending.js";
import { Sheet } from "./sheet.js";
import { Said } from "./wording.js";

const TYPING_PAUSE = 250;
const CHOICES = Object.entries(DESTINATIONS).map(([to, { label }]) => [to, label]);
const AFRESH = { options: {}, answers: [], mapping: null };
const SOURCES = {
  guessed:
    "These roles are a guess. Change any that is wrong: they are remembered for the next file like this.",
  saved: "These roles are remembered from an earlier file.",
  sent: "These roles will be remembered for the next file like this.",
};

/** The reader's question or refusal. The sheet stands below it, to put it right in. */
function Obstacle({ error, refusal, retry, onAnswer, onEveryStock }) {
  if (error.choices?.length)
    return html`<${Question} problem=${error} onAnswer=${onAnswer} onEveryStock=${onEveryStock} />`;
  return html`
    <${Notice} kind="error">
      <${Said} text=${refusal ?? error.message} />
      ${error.status !== 422 && error.status != null && html` <button type="button" class="plain" onClick=${retry}>Try again</button>`}
    <//>
  `;
}

function Outcome({ data, error }) {
  if (error || data === null) return null;
  if (data === undefined) return html`<p class="waiting" role="status">Reading the file…</p>`;
  return data.stocks ? html`<${Readings} stocks=${data.stocks} />` : html`<${Reading} report=${data} />`;
}

function ChooseAgain({ problem, onFile }) {
  return html`
    <${Notice} kind="error">
      ${problem.message}
      <label class="field">
        Choose it again
        <input type="file" onChange=${({ target: { files } }) => files[0] && onFile(files[0])} />
      </label>
    <//>
  `;
}

/** What is sent: the user's mapping once there is one, and until then hints for a guess. */
function requestOf(file, { options, answers, mapping }, { to, replace }) {
  const mode = replace && to !== "new" ? "replace" : null;
  if (!mapping) return { file, query: { ...answers.reduce(withAnswer, options), mode } };
  const sent = toSend(answers.reduce(withAnswer, mapping));
  return {
    file,
    query: { mode },
    mapping: to === "many" && !answers.length ? { ...sent, select: null } : sent,
  };
}

/** The cells, and before any edit a mapping for them. It answers for a file that is refused too. */
function useSheet({ file, query, mapping }, version, whose) {
  const { sheet, separator, range } = mapping ?? {};
  const frame = mapping && { sheet, separator, range: areaOf(range) ? range : "A1:A", columns: [] };
  const { guess, mode, ...hints } = query;
  const asked = {
    query: { ...hints, ...whose, ...(guess && { stock: null, covariate: null }) },
    mapping: frame,
  };
  return useLoad(() => sendFile("sheet-previews", { file, ...asked }), [version, asked], {
    delay: TYPING_PAUSE,
    once: true,
  });
}

function FileForm({ file: first, stock, to, onStored }) {
  const { draft: typed, bind, change } = useDraft({ to, stock: stock?.id });
  const [[file, version], setFile] = useState([first, 0]);
  const [how, setHow] = useState(AFRESH);
  const [unreadable, setUnreadable] = useState(null);
  const outcome = useRef(null);
  const destination = DESTINATIONS[typed.to];
  const request = requestOf(file, how, typed);
  const rehearsed = useLoad(
    () => destination.rehearse(request, typed),
    [version, typed.to, request.query, request.mapping, destination.reads.map((field) => typed[field])],
    { delay: TYPING_PAUSE },
  );
  const sheet = useSheet(request, version, destination.sheet(typed));
  const { data, error, earlier } = rehearsed;
  const [view, report] = [sheet.data ?? sheet.earlier, data?.stocks?.[0] ?? data];
  const sameSheet = !view || report?.mapping.sheet === view.mapping.sheet;
  const mapping = how.mapping ?? (report && sameSheet ? report.mapping : view?.mapping);
  const source = how.mapping ? "sent" : report?.mapping_source;
  const isMapping = Boolean(how.mapping) || source === "saved";
  const place = { ...withDefaults(typed, file, data ?? earlier), typed };
  const faults = error && !error.choices ? placeFaults(error, [...OPTION_NAMES, "covariate", "region"]) : {};
  const changedFile = unreadable ?? [error, sheet.error].find((one) => one?.code === FILE_CHANGED);

  /** The button that was pressed goes away, so the keyboard's focus needs somewhere to be. */
  function answer(answers) {
    setHow({ ...how, answers });
    outcome.current.focus({ preventScroll: true });
  }
  const changeOptions = (options) =>
    setHow({ ...how, options, answers: how.answers.filter(stillAnswers(options)) });
  /** Answers to a guess are in its mapping already, and those to a mapping stand beside it. */
  const changeMapping = (next) =>
    setHow({ ...how, mapping: next, answers: how.mapping ? how.answers.filter(stillAnswers(next)) : [] });
  function chooseAgain(next) {
    setFile([next, version + 1]);
    setUnreadable(null);
  }
  function retry() {
    rehearsed.retry();
    sheet.retry();
  }
  async function store() {
    const confirmed = {
      ...request,
      query: { ...request.query, save_mapping: true },
      headers: unchangedSince(data),
    };
    try {
      onStored(await destination.store(confirmed, place));
    } catch (refusal) {
      if (refusal.code === FILE_CHANGED) return void setUnreadable(refusal);
      if (refusal.status !== 412) throw refusal;
      rehearsed.retry();
      throw new Error(
        "The stored data has changed since this preview, so the file was not stored now. The preview above " +
          "is new: check it, and store again.",
      );
    }
    return noteWrite();
  }
  const fields = html`<${destination.Fields} place=${place} bind=${bind} change=${change} report=${data} />`;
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
      <${Answered} answers=${how.answers} onUndo=${(index) => answer(how.answers.slice(0, index))} />
      <div ref=${outcome} tabindex="-1" class="outcome">
        ${
          error &&
          !changedFile &&
          html`
            <${Obstacle}
              error=${error}
              refusal=${faults[""]}
              retry=${retry}
              onAnswer=${(choice) => answer([...how.answers, { parameter: error.parameter, choice }])}
              onEveryStock=${typed.to === "new" && (() => change({ to: "many" }))}
            />
          `
        }
      </div>
      ${
        view &&
        html`
          <h3>What each column holds</h3>
          <p class="about">
            ${SOURCES[source] ?? "Give each column its role, and leave the rest unread."}
            ${
              isMapping &&
              html` <button
                type="button"
                class="plain"
                onClick=${() => setHow({ ...AFRESH, options: { sheet: how.options.sheet, guess: true } })}
              >
                Guess afresh
              </button>`
            }
          </p>
          <${Sheet}
            view=${view}
            mapping=${mapping}
            onChange=${changeMapping}
            onSheet=${(name) => setHow({ ...AFRESH, options: { sheet: name } })}
          />
        `
      }
      <${Placed} faults=${faults}>
        <${ReadingOptions}
          value=${isMapping ? mapping : how.options}
          onChange=${isMapping ? changeMapping : changeOptions}
          isMapping=${isMapping}
          replace=${typed.to !== "new" && bind("replace")}
        />
      <//>
      ${changedFile ? html`<${ChooseAgain} problem=${changedFile} onFile=${chooseAgain} />` : html`<${Outcome} data=${data} error=${error} />`}
      <${Submit} disabled=${!data || Boolean(changedFile)}>Store it<//>
    <//>
  `;
}

/** Adds the rehearsal's refusals to those of the form. */
function Placed({ faults, children }) {
  return html`<${Faults.Provider} value=${{ ...useContext(Faults), ...faults }}>${children}<//>`;
}

function Stored({ places }) {
  const notice = useRef(null);
  useEffect(() => notice.current.focus(), []);
  const undo = ({ kind, id, name, revision }) => html`
    <div key=${id} class="actions">
      <${UndoImport}
        kind=${kind}
        id=${id}
        revision=${revision}
        label=${places.length > 1 ? `Undo this import for ${name}` : undefined}
      />
      ${places.length > 1 && html`<span class="quiet">${name}</span>`}
    </div>
  `;
  return html`
    <div ref=${notice} class="notice done" role="status" tabindex="-1">
      Stored in
      ${places.map(({ name, href }, index) => html`${index > 0 && ", "}<a href=${href}>${name}</a>`)}.
    </div>
    ${places.filter((one) => one.revision).map(undo)}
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
          ? html`<${Stored} places=${stored} />`
          : html`<${FileForm} file=${file} stock=${stock} to=${to} onStored=${setStored} />`
      }
    <//>
  `;
}
