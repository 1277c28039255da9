// A model's JSON Schema, read as a list of options; and a filled-in form, read back as a model.

import * as parse from "../lib/parse.js";
import { optionHint, optionLabel } from "./labels.js";

/** The schema knows an option that names a series only by the pattern of such names. */
const SERIES_PATTERN = "^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$";

const GROUPS = ["list", "object", "model", "byAge"];

/** Follows references, and takes `null` out of a choice of types. */
function plain(schema, root) {
  const { $ref, anyOf, ...rest } = schema;
  if ($ref) return plain({ ...root.$defs[$ref.split("/").pop()], ...rest }, root);
  if (!anyOf) return schema;
  const types = anyOf.filter((one) => one.type !== "null");
  // One fixed word may stand in for a value, as `auto` does for an order.
  const word = types.length > 1 ? types.find((one) => "const" in one)?.const : undefined;
  const type = types.find((one) => !word || !("const" in one));
  return plain({ ...type, ...rest, word, nullable: types.length < anyOf.length }, root);
}

function kindOf(schema, item) {
  if (schema.discriminator) return schema.discriminator.propertyName === "name" ? "model" : "variant";
  if (schema.enum) return "choice";
  if (schema.pattern === SERIES_PATTERN) return "series";
  if (!item) return schema.type;
  if (schema.type === "object") return "byAge";
  return { number: "numbers", integer: "numbers", choice: "choices" }[item.kind] ?? "list";
}

function describe(key, given, root, required) {
  const schema = plain(given, root);
  const inner = schema.items ?? Object.values(schema.patternProperties ?? {})[0] ?? schema.additionalProperties;
  const item = inner ? describe(key, inner, root, true) : undefined;
  const { propertyName: tag, mapping = {} } = schema.discriminator ?? {};
  return {
    key,
    required,
    item,
    tag,
    word: schema.word,
    kind: kindOf(schema, item),
    label: optionLabel(key),
    hint: optionHint(key, schema.description),
    fallback: schema.default,
    nullable: Boolean(schema.nullable),
    choices: schema.enum ?? Object.keys(mapping),
    signed: !((schema.minimum ?? schema.exclusiveMinimum) >= 0),
    fewest: schema.minItems ?? 0,
    most: schema.maxItems ?? Infinity,
    options: schema.properties && ordered(propertiesOf(schema, root)),
    /** The options of one of `choices`. They are read when asked for, since a term can hold terms. */
    optionsOf: (choice) => (mapping[choice] ? propertiesOf(plain({ $ref: mapping[choice] }, root), root) : []),
  };
}

function propertiesOf(schema, root) {
  return Object.entries(schema.properties)
    .filter(([, property]) => !("const" in property))
    .map(([key, property]) => describe(key, property, root, schema.required?.includes(key) ?? false));
}

/** Plain fields come first, then the series to forecast, which is seldom changed, and then whole groups. */
function ordered(options) {
  const order = (option) => (GROUPS.includes(option.kind) ? 2 : option.key === "target" ? 1 : 0);
  return options.sort((a, b) => order(a) - order(b));
}

export function optionsOf(models, name) {
  const root = models.find((model) => model.name === name)?.options;
  return root ? ordered(propertiesOf(plain(root, root), root)) : [];
}

/** What a new item of a list starts as. */
export const blank = (option) => (["object", "model", "variant"].includes(option.kind) ? {} : "");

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
      if (parse.isBlank(value)) return null;
      return value.trim().toLowerCase() === option.word ? option.word : parse.numberList(value, field);
    case "choices":
      return value?.length ? value : null;
    case "variant":
      return value?.[option.tag]
        ? { [option.tag]: value[option.tag], ...readAll(option.optionsOf(value[option.tag]), value, field, models) }
        : null;
    case "byAge":
      return Object.fromEntries(
        Object.entries(value ?? {})
          .filter(([, model]) => model?.name)
          .map(([age, model]) => [age, readModel(model, `${field}.${age}`, models)]),
      );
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
  const model = { name: draft.name, ...readAll(optionsOf(models, draft.name), draft, field, models) };
  return model.name === "regression" && !model.covariates ? { terms: [], ...model } : model;
}
