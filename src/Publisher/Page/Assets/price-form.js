import { el, patch } from "./dom.js";
import { fixed, words } from "./format.js";
import { fact } from "./model-facts.js";
import { addMonths, productFields, productNames } from "./products.js";
import { request } from "./requests.js";

/** Returns the function that tells the form the model in view. What was typed lasts until the pair changes. */
export function createPriceForm({ form, product, terms, result }) {
  let model;
  let version = 0;

  function clearResult() {
    version++;
    patch(result);
  }

  function showFields() {
    terms.replaceChildren(...productFields(model)[product.value].map(field => el("label", field.label, control(field))));
    clearResult();
  }

  product.append(...Object.entries(productNames).map(([value, name]) => el("option", { value }, name)));
  product.addEventListener("change", showFields);
  terms.addEventListener("input", clearResult);
  form.addEventListener("submit", async event => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    const asked = version;
    form.ariaBusy = "true";
    const answer = await request("api/price", readTrade(terms, product.value, model))
      .then(showMark, error => el("p.notice.bad", error.message));
    form.ariaBusy = "false";
    if (asked === version) patch(result, answer);
  });

  return next => {
    const pairChanged = next.pair !== model?.pair;
    model = next;
    if (pairChanged) showFields();
  };
}

const control = ({ name, choices, type, value, optional, limits }) => choices
  ? el("select", { name }, choices.map(choice => el("option", choice)))
  : el("input", { name, type, value, step: "any", required: !optional, placeholder: optional && "none", ...limits });

function readTrade(terms, product, { pair, valuationDate }) {
  const { fixingCount, fixingMonths, ...fields } = Object.fromEntries([...terms.querySelectorAll("[name]")]
    .filter(input => input.value !== "")
    .map(input => [input.name, input.type === "number" ? input.valueAsNumber : input.value]));
  const fixing = (_, index) => addMonths(fields.start ?? valuationDate, (index + 1) * fixingMonths);
  return { id: "page", pair, product, ...fields, fixings: fixingCount && Array.from({ length: fixingCount }, fixing) };
}

const showMark = mark => [
  el("p.value", `${fixed(mark.value)} ${mark.currency} `, el("span.muted", `± ${fixed(mark.standardError)}`)),
  el("dl.facts",
    fact("Delta", fixed(mark.delta)), fact("Gamma", fixed(mark.gamma)),
    fact("State", mark.state === "live" ? null : words(mark.state)), fact("Model", `#${mark.modelSequence}`)),
  mark.warnings.map(warning => el("p.notice.warn", warning.message)),
];
