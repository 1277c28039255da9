// A model's JSON Schema, read as a list of options; and a filled-in form, read back as a model.

import { capital, words } from "../lib/format.js";
import * as parse from "../lib/parse.js";

/** The schema knows an option that names a series only by the pattern of such names. */
const SERIES_PATTERN = "^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$";

const GROUPS = ["list", "object", "model"];

/** Follows references, and takes `null` out of a choice of types. */
function plain(schema, root) {
  const { $ref, anyOf, ...rest } = schema;
  if ($ref) return plain({ ...root.$defs[$ref.split("/").pop()], ...rest }, root);
  if (!anyOf) return schema;
  const types = anyOf.filter((one) => one.type !== "null");
  return plain({ ...types[0], ...rest, nullable: types.length < anyOf.length }, root);
}

function kindOf(schema, item) {
  if (schema.discriminator) return "model";
  if (schema.enum) return "choice";
  if (schema.pattern === SERIES_PATTERN) return "series";
  if (item) return ["number", "integer"].includes(item.kind) ? "numbers" : "list";
  return schema.type;
}

function describe(key, given, root, required) {
  const schema = plain(given, root);
  const item = schema.items && describe(key, schema.items, root, true);
  return {
    key,
    required,
    item,
    kind: kindOf(schema, item),
    label: key === "target" ? "Series to forecast" : capital(words(key)),
    hint: schema.description,
    fallback: schema.default,
    nullable: Boolean(schema.nullable),
    choices: schema.enum ?? Object.keys(schema.discriminator?.mapping ?? {}),
    signed: !((schema.minimum ?? schema.exclusiveMinimum) >= 0),
    fewest: schema.minItems ?? 0,
    most: schema.maxItems ?? Infinity,
    options: schema.properties && propertiesOf(schema, root),
  };
}

function propertiesOf(schema, root) {
  return Object.entries(schema.properties)
    .filter(([, property]) => !("const" in property))
    .map(([key, property]) => describe(key, property, root, schema.required?.includes(key) ?? false));
}

/** Plain fields come first, then the series to forecast, which is seldom changed, and then whole groups. */
export function optionsOf(models, name) {
  const root = models.find((model) => model.name === name)?.options;
  const options = root ? propertiesOf(plain(root, root), root) : [];
  const order = (option) => (GROUPS.includes(option.kind) ? 2 : option.key === "target" ? 1 : 0);
  return options.sort((a, b) => order(a) - order(b));
}

/** What a new item of a list starts as. */
export const blank = (option) => (["object", "model"].includes(option.kind) ? {} : "");

/** What the form shows for an option: what was entered, or else its default. */
export function shown(option, draft) {
  const value = draft?.[option.key] === undefined ? option.fallback : draft[option.key];
  if (option.kind === "list" && value === undefined && option.required) {
    return Array.from({ length: option.fewest }, () => blank(option.item));
  }
  return option.kind === "numbers" && Array.isArray(value) ? value.join(", ") : value;
}

function read(option, value, field, models) {
  switch (option.kind) {
    case "number":
    case "integer":
      return parse[option.kind](value, field);
    case "numbers":
      return parse.isBlank(value) ? null : parse.numberList(value, field);
    case "list":
      return value?.length
        ? value.map((item, index) => readGiven(option.item, item, `${field}[${index}]`, models))
        : null;
    case "object":
      return value ? readAll(option.options, value, field, models) : null;
    case "model":
      return value?.name ? readModel(value, field, models) : null;
    default:
      return parse.isBlank(value) ? null : value;
  }
}

function readGiven(option, value, field, models) {
  const found = read(option, value, field, models);
  if (found === null && option.required) throw parse.fault(field, "This is needed.");
  return found;
}

function readAll(options, draft, field, models) {
  const touched = options.filter((option) => option.required || draft[option.key] !== undefined);
  const entries = touched.map((option) => [
    option.key,
    readGiven(option, shown(option, draft), `${field}.${option.key}`, models),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}

/** The model as the API takes it. An option that is left blank gets its default. */
export function readModel(draft, field, models) {
  return { name: draft.name, ...readAll(optionsOf(models, draft.name), draft, field, models) };
}
