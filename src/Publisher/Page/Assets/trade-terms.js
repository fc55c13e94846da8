import { fieldFor, splitList } from "./schema-form.js";

/** The form gives these itself, or they mean nothing to a price. */
const notAsked = ["id", "pair", "product", "labels", "book", "counterparty", "trader", "comment"];

/** Starting levels as multiples of spot, for the terms that would be of no interest at spot. */
const spotMultiples = { upper: 1.15, lower: 0.85, knockInUpper: 1.05, knockInLower: 0.95, target: 0.2 };

const unitExamples = { amount: 1_000_000, decimal: 0.05, vol: 0.1, dates: "12 x 1M" };

/** A schedule of so many dates, so many months apart. */
const schedulePattern = /^(\d{1,4}) *[x×] *(\d{1,2}) *m$/i;

/** @type {(date: string, months: number) => string} */
function addMonths(date, months) {
  const [year, month, day] = date.split("-").map(Number);
  const lastDay = new Date(Date.UTC(year, month + months, 0)).getUTCDate();
  return new Date(Date.UTC(year, month - 1 + months, Math.min(day, lastDay))).toISOString().slice(0, 10);
}

/** @type {(text: string, start: string) => string[]} */
export function readSchedule(text, start) {
  const [, count, months] = schedulePattern.exec(text) ?? [];
  return count
    ? Array.from({ length: +count }, (_, index) => addMonths(start, (index + 1) * +months))
    : splitList(text);
}

/** @type {(name: string, term: Schema, model: Model) => string | number} */
function example(name, term, { spot, valuationDate }) {
  if (term.format === "date") return name === "start" ? valuationDate : addMonths(valuationDate, 12);
  if (term.unit?.name === "exchangeRate") return +(spot * (spotMultiples[name] ?? 1)).toPrecision(4);
  return unitExamples[term.unit?.name];
}

/**
 * A product's fields, from the trade schema. The main ones are those that it needs, or needs one of.
 * @type {(schema: Schema, product: string, model: Model) => { main: HTMLElement[], more: HTMLElement[] }}
 */
export function productFields(schema, product, model) {
  const own = schema.$defs[product];
  const terms = Object.entries({ ...own.properties, ...schema.properties }).filter(
    ([name]) => !notAsked.includes(name),
  );
  const alternatives = [...(own.allOf ?? []), schema].map(rule => rule.anyOf?.flatMap(choice => choice.required) ?? []);
  const filled = [...own.required, ...alternatives.map(names => names[0])];
  const isMain = ([name, term]) =>
    filled.includes(name) || (alternatives.flat().includes(name) && term.type !== "array");
  const field = ([name, term]) =>
    fieldFor(name, term, {
      required: own.required.includes(name),
      value: filled.includes(name) ? example(name, term, model) : null,
    });
  return { main: terms.filter(isMain).map(field), more: terms.filter(term => !isMain(term)).map(field) };
}
