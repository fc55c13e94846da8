import { createBook } from "./book.js";
import { createControls } from "./controls.js";
import { byId, el, inputById, patch } from "./dom.js";
import { createModelView } from "./model-view.js";
import { createMoveView } from "./move.js";
import { createOperations } from "./operations.js";
import { createPairList } from "./pair-list.js";
import { createPriceForm } from "./price-form.js";
import { request } from "./requests.js";
import { createRiskView } from "./risk.js";
import { addressed, isModelSheet, sheetLinks } from "./sheets.js";
import { startShockControl } from "./shock.js";
import { startThemePicker } from "./theme.js";
import { createTotals } from "./totals.js";

const refreshMs = 700;
const retryMs = 2000;
const patienceMs = 8000;

/** Long enough to wait behind another pair's comparison. */
const touchGapPatienceMs = 300_000;

let pair = "";
let shownModel = "";
let timer = 0;
let latestRefresh = 0;

const pauseButton = byId("pause");
const bookFilter = inputById("book-filter");
const showPairs = createPairList(byId("pairs"));
const showBook = createBook(byId("book"), byId("book-note"));
const priceOn = createPriceForm();
const modelView = createModelView(byId("headline"), byId("model"), {
  complete: false,
  warningRoot: byId("warnings"),
  askTouchGaps: () => request(`page/touch-gaps?${new URLSearchParams({ pair })}`, { patienceMs: touchGapPatienceMs }),
});

/**
 * What is kept up to date only while its sheet is in view.
 * @type {Record<string, ((state: PageState) => void)[]>}
 */
const followers = {
  marks: [createTotals(byId("totals"), byId("closes"))],
  risk: [createRiskView(byId("risk"))],
  move: [createMoveView(byId("move"))],
  operations: [createOperations(), createControls()],
};

const isPaused = () => pauseButton.ariaPressed === "true";

/** Asks for the state, shows it, and comes back for more unless the page is paused or hidden. */
async function refresh() {
  clearTimeout(timer);
  const turn = ++latestRefresh;
  const query = new URLSearchParams({ pair: addressed().pair || pair, shown: shownModel, filter: bookFilter.value });
  /** @type {PageState | Error} */
  const state = await request(`page/state?${query}`, { patienceMs }).catch(error => error);
  if (turn !== latestRefresh) return;
  const failed = state instanceof Error;
  if (!isPaused() && !document.hidden) timer = setTimeout(refresh, failed ? retryMs : refreshMs);
  document.body.classList.toggle("disconnected", failed || !state.connected);
  if (failed) showConnection("failed", "disconnected", [`${state.message} What is shown may be out of date.`]);
  else showState(state);
}

/** @param {PageState} state */
function showState(state) {
  const summary = state.pairs.find(summary => summary.pair === state.pair);
  const hasModel = Boolean(summary) && summary.status !== "waiting";
  const { sheet } = addressed();
  pair = state.pair ?? pair;
  const problems = [
    !state.connected && "The service cannot reach Kafka. What is shown may be out of date.",
    hasModel && summary.failure && `The latest calibration failed, so the last good model stands. ${summary.failure}`,
  ].filter(Boolean);
  if (!state.connected) showConnection("failed", "no broker", problems);
  else showConnection(isPaused() ? "degraded" : "ok", isPaused() ? "paused" : "live", problems);

  document.title = summary ? `${pair} · LsvStream` : "LsvStream";
  const isAboutPair = sheet !== "operations";
  const canShow = !isAboutPair || (isModelSheet(sheet) ? hasModel : Boolean(summary));
  showSheet(sheet, canShow);
  for (const id of ["model", "warnings", "model-link", "price-form"]) byId(id).hidden = !hasModel;
  byId("headline").hidden = !(hasModel && isAboutPair);
  byId("shock").hidden = !(state.demo && summary);
  byId("model-link").setAttribute("href", `api/pairs/${encodeURIComponent(pair)}/model`);
  patch(byId("waiting"), !hasModel && isAboutPair && waiting(state, summary));
  showPairs(state.pairs, pair, sheet);
  showBook(state.book, bookFilter.value !== "");
  if (canShow) followers[sheet]?.forEach(follow => follow(state));
  if (state.picture) {
    shownModel = state.pictureTag;
    modelView.show(state.picture);
    priceOn(state.picture.model);
  }
}

/** @type {(sheet: string, canShow: boolean) => void} */
function showSheet(sheet, canShow) {
  patch(byId("sheets"), sheetLinks(addressed().pair || pair, sheet));
  for (const node of document.querySelectorAll(".sheet")) {
    node.toggleAttribute("hidden", !canShow || node.getAttribute("data-sheet") !== sheet);
  }
}

/** @type {(tone: string, label: string, problems: string[]) => void} */
function showConnection(tone, label, problems) {
  byId("connection").className = `badge ${tone}`;
  patch(byId("connection"), label);
  patch(
    byId("notices"),
    problems.map(problem => el("p.notice.bad", problem)),
  );
}

/** @type {(state: PageState, summary?: PairSummary) => HTMLElement} */
function waiting(state, summary) {
  const notice = (title, ...advice) => el("div.panel", el("h2", title), el("p.muted", advice));
  if (!state.restored) return notice("Starting", "The service is reading the latest models and marks from Kafka.");
  if (summary)
    return notice(
      `Waiting for a model of ${summary.pair}`,
      summary.failure ?? "Its first calibration has not finished yet.",
    );
  return notice(
    "Waiting for quotes",
    "Send a market to the quote topics, for example with ",
    el("code", "lsv feed"),
    ".",
  );
}

addEventListener("hashchange", refresh);
byId("skip").addEventListener("click", () => byId("main").focus());
document.addEventListener("visibilitychange", () => document.hidden || isPaused() || refresh());
bookFilter.addEventListener("input", refresh);
pauseButton.addEventListener("click", () => {
  pauseButton.ariaPressed = String(!isPaused());
  refresh();
});
startThemePicker(inputById("theme"));
startShockControl(byId("shock-buttons"), byId("shock-result"), () => pair);
refresh();
