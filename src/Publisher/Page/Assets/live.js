import { createBook } from "./book.js";
import { byId, el, patch } from "./dom.js";
import { createModelView } from "./model-view.js";
import { createPairList } from "./pair-list.js";
import { createPriceForm } from "./price-form.js";
import { rejectList } from "./rejects.js";
import { request } from "./requests.js";
import { startShockControl } from "./shock.js";
import { startThemePicker } from "./theme.js";

const refreshMs = 700;
const retryMs = 2000;
const patienceMs = 8000;

const [pauseButton, bookFilter] = ["pause", "book-filter"].map(byId);
const showPairs = createPairList(byId("pairs"));
const showBook = createBook(byId("book"), byId("book-note"));
const showModel = createModelView(byId("model-fit"), byId("model-detail"), { complete: false });
const priceOn = createPriceForm({
  form: byId("price-form"), product: byId("product"), terms: byId("terms"), result: byId("price-result"),
});

let pair = "";
let shownModel = "";
let timer;
let latestRefresh = 0;

const isPaused = () => pauseButton.ariaPressed === "true";

/** Asks for the state, shows it, and comes back for more unless the page is paused or hidden. */
async function refresh() {
  clearTimeout(timer);
  const turn = ++latestRefresh;
  const query = new URLSearchParams({ pair: location.hash.slice(1) || pair, shown: shownModel, filter: bookFilter.value });
  const state = await request(`page/state?${query}`, null, AbortSignal.timeout(patienceMs)).catch(error => error);
  if (turn !== latestRefresh) return;
  const failed = state instanceof Error;
  if (!isPaused() && !document.hidden) timer = setTimeout(refresh, failed ? retryMs : refreshMs);
  document.body.classList.toggle("disconnected", failed || !state.connected);
  if (failed) showConnection("failed", "disconnected", [`${state.message} What is shown may be out of date.`]);
  else showState(state);
}

function showState(state) {
  const summary = state.pairs.find(summary => summary.pair === state.pair);
  const hasModel = Boolean(summary) && summary.status !== "waiting";
  pair = state.pair ?? pair;
  const problems = [
    !state.connected && "The service cannot reach Kafka. What is shown may be out of date.",
    hasModel && summary.failure && `The latest calibration failed, so the last good model stands. ${summary.failure}`,
  ].filter(Boolean);
  if (!state.connected) showConnection("failed", "no broker", problems);
  else showConnection(isPaused() ? "degraded" : "ok", isPaused() ? "paused" : "live", problems);

  document.title = summary ? `${pair} · LsvStream` : "LsvStream";
  ["model-fit", "model-detail", "price", "model-link"].forEach(id => (byId(id).hidden = !hasModel));
  byId("book-panel").hidden = !summary;
  byId("shock").hidden = !(state.demo && summary);
  byId("model-link").href = `api/pairs/${encodeURIComponent(pair)}/model`;
  patch(byId("waiting"), !hasModel && waiting(state, summary));
  patch(byId("rejects"), rejectList(state.rejects));
  showPairs(state.pairs, pair);
  showBook(state.book, bookFilter.value !== "");
  if (state.picture) {
    shownModel = state.pictureTag;
    showModel(state.picture);
    priceOn(state.picture.model);
  }
}

function showConnection(tone, label, problems) {
  byId("connection").className = `badge ${tone}`;
  patch(byId("connection"), label);
  patch(byId("notices"), problems.map(problem => el("p.notice.bad", problem)));
}

function waiting(state, summary) {
  const [title, advice] = !state.restored ? ["Starting", "The service is reading the latest models and marks from Kafka."]
    : summary ? [`Waiting for a model of ${summary.pair}`, summary.failure ?? "Its first calibration has not finished yet."]
    : ["Waiting for quotes", ["Send a market to the quote topics, for example with ", el("code", "lsv feed"), "."]];
  return el("div.panel", el("h2", title), el("p.muted", advice));
}

addEventListener("hashchange", refresh);
byId("skip").addEventListener("click", () => byId("main").focus());
document.addEventListener("visibilitychange", () => document.hidden || isPaused() || refresh());
bookFilter.addEventListener("input", refresh);
pauseButton.addEventListener("click", () => {
  pauseButton.ariaPressed = String(!isPaused());
  refresh();
});
startThemePicker(byId("theme"));
startShockControl(byId("shock-buttons"), byId("shock-result"), () => pair);
refresh();
