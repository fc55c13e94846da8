import { byId, el, empty, inputById, patch, table } from "./dom.js";
import { words } from "./format.js";
import { createPoll, request } from "./requests.js";
import { fieldFor, loadSchema, readFields } from "./schema-form.js";

/** @type {(type: string, summary?: PairSummary) => Record<string, string>} */
function examples(type, summary) {
  const pair = summary?.pair ?? "EURUSD";
  const quote =
    type === "overrideQuote"
      ? { type: "fxVol", pair, tenor: "1Y", pillar: "ATM", vol: 0.1 }
      : { type: "fxVol", pair, tenor: "1Y" };
  return { pair, from: summary?.asOf, to: summary?.asOf, quote: JSON.stringify(quote), settings: "{}" };
}

/** The controls in force, and the form that gives one. The key stays in its field and is stored nowhere. */
export function createControls() {
  const [list, form, terms, result] = ["controls", "control-form", "control-terms", "control-result"].map(byId);
  const type = inputById("control-type");
  const key = inputById("control-key");
  /** @type {PageState} */
  let state;
  /** @type {Schema} */
  let schema;
  let listed = "";

  /** @param {Control[]} controls */
  function showList(controls) {
    // Rows are replaced whole, so that a focused button never comes to stand for another control.
    const signature = JSON.stringify([controls, state.canControl]);
    if (signature !== listed) list.replaceChildren(controlTable(controls, state.canControl));
    listed = signature;
  }
  const pollControls = createPoll(0, showList, reason => {
    listed = "";
    patch(list, empty(reason));
  });

  const pollSchema = loadSchema("control", result, loaded => {
    schema = loaded;
    patch(
      type,
      schema.properties.type.enum.map(value => el("option", { value }, words(value))),
    );
    type.value = "pausePair";
    showTerms();
  });

  function showTerms() {
    /** @param {Schema} choice */
    const isChosen = ({ properties }) => (properties.type.enum ?? [properties.type.const]).includes(type.value);
    const values = examples(
      type.value,
      state.pairs.find(summary => summary.pair === state.pair),
    );
    const field = name => fieldFor(name, schema.properties[name], { value: values[name], required: true });
    terms.replaceChildren(...schema.oneOf.find(isChosen).required.map(field));
  }

  /** @type {(done: string, path: string, options: () => object) => Promise<void>} */
  async function change(done, path, options) {
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    try {
      if (!/^[!-~]+$/.test(key.value)) throw new Error("Enter the control key, which is ASCII with no spaces.");
      await request(path, { ...options(), headers: { "X-Control-Key": key.value } });
      patch(result, el("p.notice", done));
    } catch (error) {
      patch(result, el("p.notice.bad", error.message));
    }
    form.ariaBusy = "false";
    pollControls("api/controls");
  }

  type.addEventListener("change", showTerms);
  form.addEventListener("submit", event => {
    event.preventDefault();
    const id = `${type.value}-${Date.now().toString(36)}`;
    change(`Gave ${id}.`, "api/controls", () => ({ body: { id, type: type.value, ...readFields(form) } }));
  });
  list.addEventListener("click", event => {
    const id = /** @type {HTMLElement} */ (event.target).dataset.takeBack;
    if (id) change(`Took back ${id}.`, `api/controls/${encodeURIComponent(id)}`, () => ({ method: "DELETE" }));
  });

  return (/** @type {PageState} */ next) => {
    const pairChanged = next.pair !== state?.pair;
    state = next;
    form.hidden = !state.canControl;
    if (state.demoControlKey && !key.value) key.value = state.demoControlKey;
    patch(byId("control-note"), keyAdvice(state));
    if (state.restored) pollControls("api/controls");
    if (!schema) pollSchema();
    else if (pairChanged) showTerms();
  };
}

/** @param {PageState} state */
function keyAdvice({ canControl, demoControlKey }) {
  if (!canControl) return "read only: the service has no control key (LSV_CONTROL_KEY)";
  return demoControlKey ? "the demo has filled in its own key" : "a change needs the control key";
}

/** @type {(controls: Control[], canControl: boolean) => HTMLElement} */
function controlTable(controls, canControl) {
  if (!controls.length) return empty("No control is in force.");
  /** @param {Control} control */
  const subject = ({ pair, from, to, quote, settings }) =>
    [pair, from && `${from} to ${to}`, ...Object.values(quote ?? {}), settings && JSON.stringify(settings)]
      .filter(part => part != null)
      .join(" ");
  const takeBack = id =>
    el("button", { type: "button", "data-take-back": id, "aria-label": `Take back ${id}` }, "Take back");
  return table(
    ["Id", "Control", "By", "Reason", ""],
    controls.map(control =>
      el(
        "tr",
        el("th.clipped", { scope: "row", title: control.id }, control.id),
        [`${words(control.type)}: ${subject(control)}`, control.by, control.reason].map(text => el("td", text)),
        el("td.num", canControl && takeBack(control.id)),
      ),
    ),
  );
}
