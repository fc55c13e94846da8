import { el, patch } from "./dom.js";
import { words } from "./format.js";
import { request } from "./requests.js";

const commonFile = "common.schema.json";

/**
 * Returns a function that fetches a message's schema, with its references written in, unless that is done or in hand.
 * @type {(name: string, problemRoot: HTMLElement, use: (schema: Schema) => void) => () => Promise<void>}
 */
export function loadSchema(name, problemRoot, use) {
  let isAsked = false;
  return async () => {
    if (isAsked) return;
    isAsked = true;
    try {
      const [own, common] = await Promise.all([
        request(`schemas/${name}.schema.json`),
        request(`schemas/${commonFile}`),
      ]);
      patch(problemRoot);
      use(resolve(own, { "": own, [commonFile]: common }));
    } catch (error) {
      isAsked = false;
      patch(problemRoot, el("p.notice.bad", error.message));
    }
  };
}

/** What a reference adds yields to what stands beside it. A term keeps the unit that it refers to as `unit`. */
function resolve(node, files) {
  if (Array.isArray(node)) return node.map(item => resolve(item, files));
  if (node?.constructor !== Object) return node;
  const { $ref, ...rest } = node;
  const own = Object.fromEntries(Object.entries(rest).map(([name, value]) => [name, resolve(value, files)]));
  const [file, pointer] = $ref?.split("#") ?? [];
  if (!files[file]) return own;
  const path = pointer.split("/").slice(1);
  const target = resolve(
    path.reduce((parent, name) => parent[name], files[file]),
    { ...files, "": files[file] },
  );
  return { ...target, ...(path.includes("units") && { unit: { name: path.at(-1), title: target.title } }), ...own };
}

/** @param {Schema} schema */
function kindOf({ type, items }) {
  if (type === "array") return items.format === "date" ? "dates" : "numbers";
  if (type === "integer") return "number";
  return typeof type === "string" ? type : "string";
}

const hints = { dates: "12 x 1M, or dates", numbers: "one for each fixing", object: "JSON" };

/**
 * A labelled input for one property.
 * @type {(name: string, schema: Schema, options: { value?: string | number, required?: boolean }) => HTMLElement}
 */
export function fieldFor(name, schema, { value, required }) {
  const kind = kindOf(schema);
  const title = schema.title ?? words(name);
  const shared = { name, required, "data-kind": kind, "data-title": title };
  const choices = kind === "boolean" ? ["true", "false"] : schema.enum;
  const unset = schema.default == null ? "" : String(schema.default);
  const input = choices
    ? el(
        "select",
        shared,
        !required && el("option", { value: "" }, unset && `(${unset})`),
        choices.map(choice => el("option", choice)),
      )
    : el("input", {
        ...shared,
        value,
        step: "any",
        type: kind === "number" ? "number" : schema.format === "date" ? "date" : "text",
        placeholder: hints[kind] ?? (schema.format === "date-time" ? "2026-03-02T15:00:00Z" : unset),
      });
  const width = kind === "object" ? "triple" : schema.format === "date-time" && "double";
  const advice = [schema.unit?.title, schema.description].filter(Boolean).join(". ");
  return el("label", { class: width, title: advice }, title, input);
}

/**
 * The values of the fields that are filled in. Throws an Error that names a field which cannot be read.
 * @type {(form: HTMLElement, readDates?: (text: string) => string[]) => Record<string, unknown>}
 */
export function readFields(form, readDates = splitList) {
  const readers = {
    number: Number,
    boolean: JSON.parse,
    object: JSON.parse,
    dates: readDates,
    numbers: text => splitList(text).map(readNumber),
  };
  const inputs = /** @type {HTMLInputElement[]} */ ([...form.querySelectorAll("[name]")]);
  return Object.fromEntries(
    inputs
      .filter(input => input.value.trim() !== "")
      .map(({ name, value, dataset }) => {
        try {
          return [name, (readers[dataset.kind] ?? String)(value.trim())];
        } catch (error) {
          throw new Error(`${dataset.title}: ${error.message}`, { cause: error });
        }
      }),
  );
}

/** Only a comma with a space after it parts items, so that 1,000 and 1,25 are refused and not read as two. */
export const splitList = (/** @type {string} */ text) => text.split(/,?\s+|;\s*/).filter(Boolean);

/** @param {string} text */
function readNumber(text) {
  if (!Number.isFinite(Number(text))) throw new Error(`${text} is not a number.`);
  return Number(text);
}
