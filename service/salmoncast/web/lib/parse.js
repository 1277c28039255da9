// What users type, turned into values. Anything doubtful is refused beside its field.

import { Problem } from "./api.js";

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const IN_THOUSANDS = /^[-+]?[1-9]\d{0,2}([,\s]\d{3})+(\.\d*)?$/;
const YEAR_RANGE = /^(\d{4})(?:[-–](\d{4}))?$/;
const LONGEST_YEAR_RANGE = 400;

/** A refusal in the form that the API gives, so that it is shown in the same way. */
export const fault = (field, message) => new Problem({ detail: message, errors: [{ field, message }] });

export const isBlank = (typed) => String(typed ?? "").trim() === "";

/** Null if blank. Takes `19000` and `19,000`, but not `1,5`. */
export function number(typed, field) {
  if (isBlank(typed)) return null;
  const text = String(typed).trim().replace("−", "-");
  const value = Number(IN_THOUSANDS.test(text) ? text.replace(/[,\s]/g, "") : PLAIN.test(text) ? text : NaN);
  if (!Number.isFinite(value)) throw fault(field, "Write a number, such as 19,000 or 0.25.");
  return value;
}

export function integer(typed, field) {
  const value = number(typed, field);
  if (value !== null && !Number.isInteger(value)) throw fault(field, "Write a whole number.");
  return value;
}

export function required(typed, field) {
  if (isBlank(typed)) throw fault(field, "This is needed.");
  return typed;
}

/** A percentage as a share. Null if blank. */
export function share(typed, field) {
  const value = number(String(typed ?? "").replace(/%\s*$/, ""), field);
  if (value !== null && !(value >= 0 && value < 100)) throw fault(field, "Write a percentage below 100.");
  return value === null ? null : value / 100;
}

/** Numbers parted by semicolons, or by a comma and a space, so that `9,000` stays one number. */
export function numberList(typed, field) {
  return typed
    .split(/;|,\s/)
    .filter((part) => !isBlank(part))
    .map((part) => {
      if (/\d\s+\d/.test(part)) throw fault(field, "Put a comma and a space between numbers.");
      return number(part, field);
    });
}

/** Years, and ranges such as `2019-2021`. */
export function yearList(typed, field) {
  const parts = typed.replace(/\s*([-–])\s*/g, "$1").split(/[\s,;]+/);
  const years = parts.filter(Boolean).flatMap((part) => {
    const [, first, last = first] = part.match(YEAR_RANGE) ?? [];
    const length = last - first + 1;
    if (!(length >= 1 && length <= LONGEST_YEAR_RANGE))
      throw fault(field, "Write years, such as 2005, 2019-2021.");
    return Array.from({ length }, (_, step) => Number(first) + step);
  });
  return [...new Set(years)];
}

export function identifier(typed, field) {
  const text = required(typed, field).trim();
  if (!/^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$/.test(text)) {
    throw fault(field, "Use up to 64 letters, digits, dashes and underscores, with no spaces.");
  }
  return text;
}
