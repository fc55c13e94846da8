import { byId, el, inputById, patch } from "./dom.js";
import { fixed, percent, serial, words } from "./format.js";
import { fact } from "./model-facts.js";
import { request } from "./requests.js";
import { loadSchema, readFields } from "./schema-form.js";
import { productFields, readSchedule } from "./trade-terms.js";

/** Returns the function that tells the form the model in view. What was typed lasts until the pair changes. */
export function createPriceForm() {
  const [form, terms, moreTerms, result] = ["price-form", "terms", "more-terms", "price-result"].map(byId);
  const product = inputById("product");
  /** @type {Model} */
  let model;
  /** @type {Schema} */
  let schema;
  let version = 0;

  const askSchema = loadSchema("trade", result, loaded => {
    schema = loaded;
    patch(
      product,
      schema.properties.product.enum.map(value => el("option", { value }, schema.$defs[value].title)),
    );
    showFields();
  });

  function clearResult() {
    version++;
    patch(result);
  }

  function showFields() {
    const { main, more } = productFields(schema, product.value, model);
    terms.replaceChildren(...main);
    moreTerms.replaceChildren(...more);
    clearResult();
  }

  async function price() {
    const start = /** @type {HTMLInputElement} */ (form.querySelector("[name=start]"))?.value || model.valuationDate;
    const fields = readFields(form, text => readSchedule(text, start));
    return request("api/price", { body: { id: "page", pair: model.pair, product: product.value, ...fields } });
  }

  product.addEventListener("change", showFields);
  form.addEventListener("input", clearResult);
  form.addEventListener("submit", async event => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    const asked = version;
    form.ariaBusy = "true";
    const answer = await price().then(showMark, error => el("p.notice.bad", error.message));
    form.ariaBusy = "false";
    if (asked === version) patch(result, answer);
  });

  return (/** @type {Model} */ next) => {
    const pairChanged = next.pair !== model?.pair;
    model = next;
    if (!schema) askSchema();
    else if (pairChanged) showFields();
  };
}

/** @param {Mark} mark */
function showMark(mark) {
  const amount = (name, value) => value != null && fact(name, fixed(value));
  return [
    el("p.value", `${fixed(mark.value)} ${mark.currency} `, el("span.muted", `± ${fixed(mark.standardError)}`)),
    el(
      "dl.facts",
      amount("Delta", mark.delta),
      amount("Gamma", mark.gamma),
      amount("Theta", mark.theta),
      amount("Black–Scholes", mark.blackScholesValue),
      mark.impliedVol != null && fact("Implied vol", percent(mark.impliedVol)),
      mark.state !== "live" && fact("State", words(mark.state)),
      fact("Model", serial(mark.modelSequence)),
    ),
    mark.warnings.map(warning => el("p.notice.warn", warning.message)),
  ];
}
