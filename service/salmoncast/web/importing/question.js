// The reader's questions, in plain words, with a button for each answer.

import { capital, words } from "../lib/format.js";
import { html, useId } from "../lib/view.js";
import { Said } from "./wording.js";

const QUESTIONS = {
  select: "Which stock or group of rows do you want?",
  sheet: "Which sheet do you want?",
  series: "Which series do you want?",
  year_type: "Are its years brood years or return years?",
  decimal: "Which is the decimal mark?",
  date_order: "In which order are day, month and year?",
  age_notation: "How are its ages written?",
  freshwater_age: "How many winters do these fish spend in fresh water?",
  season_year: "Which year is a season named for?",
  species: "Which species is it?",
  measure: "What do its returns count?",
  unit: "What are its counts in?",
  missing: "Does this value mean that the count is unknown?",
  columns: "What does this column hold?",
};

export const ANSWERS = {
  year_type: { brood: "Brood years", return: "Return years" },
  decimal: { point: "A point, as in 1,234.5", comma: "A comma, as in 1.234,5" },
  date_order: { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" },
  age_notation: {
    european: "European, as in 1.3",
    gilbert_rich: "Gilbert-Rich, as in 5(2)",
    total: "Total age",
    ocean: "Years at sea",
  },
  freshwater_age: { 0: "None", 1: "One winter", 2: "Two winters", 3: "Three winters", 4: "Four winters" },
  age_rule: { sum_plus_one: "Age 2.2 is five years old", sum: "Age 2.2 is four years old" },
  season_year: { start: "The year it starts in", end: "The year it ends in" },
  unit: { fish: "Fish", hundreds: "Hundreds", thousands: "Thousands", millions: "Millions" },
  measure: {
    run: "The run",
    terminal_run: "The terminal run",
    escapement: "Escapement",
    harvest: "Harvest",
    index: "An index",
  },
};

const questionText = (parameter) => QUESTIONS[parameter] ?? `${capital(words(parameter))}?`;

function answerText(parameter, choice) {
  if (parameter === "missing")
    return choice === "none" ? "No, every number is real" : `Yes, ${choice} means unknown`;
  if (parameter === "columns") return choice.replace(/=([^=]*)$/, (_, role) => `: ${words(role)}`);
  return ANSWERS[parameter]?.[choice] ?? choice;
}

/** The reader ends by telling a program which parameter to set. Here the buttons do that. */
const reason = (detail) => detail.replace(/\s*Set `\w+` to (one of|[`']).*$/s, "");

export function Question({ problem: { parameter, choices, message }, onAnswer, onEveryStock }) {
  const id = useId();
  return html`
    <div class="question" role="group" aria-labelledby=${id}>
      <h3 id=${id} role="alert">${questionText(parameter)}</h3>
      <p><${Said} text=${reason(message)} /></p>
      <div class="actions">
        ${choices.map(
          (choice) => html`
            <button type="button" onClick=${() => onAnswer(choice)}>${answerText(parameter, choice)}</button>
          `,
        )}
        ${
          ["select", "sheet"].includes(parameter) &&
          onEveryStock &&
          html`
            <button type="button" class="primary" onClick=${onEveryStock}>
              All of them, each as a stock
            </button>
          `
        }
      </div>
    </div>
  `;
}

/** Changing an answer also takes back those that followed from it. */
export function Answered({ answers, onUndo }) {
  return answers.map(
    ({ parameter, choice }, index) => html`
      <p class="answered">
        <span class="quiet">${questionText(parameter)}</span>
        <strong>${answerText(parameter, choice)}</strong>
        <button
          type="button"
          class="plain"
          aria-label="Change: ${questionText(parameter)}"
          onClick=${() => onUndo(index)}
        >
          Change
        </button>
      </p>
    `,
  );
}
