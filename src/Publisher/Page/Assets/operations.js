import { byId, el, empty, num, patch, table } from "./dom.js";
import { milliseconds, significant, utcTime, words } from "./format.js";
import { createPoll } from "./requests.js";

const healthRestMs = 1000;

const holdCauses = {
  jump: "A jump that later quotes have not confirmed",
  ahead: "Its time is ahead of the feed's",
  marketShut: "The market was shut",
  agedOut: "The feed has stopped quoting it",
};

/** The service's health, and what the feed has held, doubted or refused, for every pair. */
export function createOperations() {
  /** @type {PairSummary[]} */
  let pairs = [];

  /** @param {Health} health */
  function showHealth(health) {
    const alarm = ({ kind, subject, message, since }) => [
      el("span.problem", message),
      `${words(kind)} ${subject} · since ${utcTime(since)}`,
    ];
    patch(byId("alarms"), entryList(health.alarms.map(alarm), "No alarm stands."));
    patch(byId("trail"), trailTable(pairs, health));
    patch(byId("topics"), topicTable(health));
  }
  const pollHealth = createPoll(healthRestMs, showHealth, reason =>
    ["alarms", "trail", "topics"].forEach(id => patch(byId(id), empty(reason))),
  );

  return (/** @type {PageState} */ state) => {
    pairs = state.pairs;
    pollHealth("api/health");
    const held = state.held.map(quote => [
      `${quote.instrument} at ${significant(quote.value, 5)}`,
      `${holdCauses[quote.cause]} · ${utcTime(quote.time)}`,
    ]);
    const doubts = pairs.flatMap(({ pair, warnings }) =>
      warnings.map(warning => [warning.message, `${pair} · ${warning.code}`]),
    );
    const rejects = state.rejects.map(({ reason, time, topic, partition, offset }) => [
      reason,
      `${utcTime(time)} · ${topic}, partition ${partition}, offset ${offset}`,
    ]);
    patch(byId("held"), entryList(held, "No quote is held."));
    patch(byId("doubts"), entryList(doubts, "No quote is in doubt."));
    patch(byId("rejects"), entryList(rejects, "Nothing has been refused."));
  };
}

/** @type {(entries: Child[][], whenEmpty: string) => HTMLElement} */
const entryList = (entries, whenEmpty) =>
  entries.length
    ? el(
        "ul.entries",
        entries.map(([text, detail]) => el("li", el("p", text), el("p.muted", detail))),
      )
    : empty(whenEmpty);

/** @type {(pairs: PairSummary[], health: Health) => Child} */
function trailTable(pairs, { marksBehindSeconds, quotesWaitingSeconds }) {
  if (!pairs.length) return empty("No pair has been quoted yet.");
  const row = ({ pair, state }) =>
    el(
      "tr",
      el("th", { scope: "row" }, pair),
      el("td", { class: state === "live" ? null : "caution" }, words(state)),
      num(milliseconds(1000 * marksBehindSeconds[pair], 0)),
    );
  const waiting = el(
    "tr.muted",
    el("td", { colspan: 2 }, "Of which, waiting for Ingest"),
    num(milliseconds(1000 * quotesWaitingSeconds, 0)),
  );
  return table(["Pair", "State", "#Behind"], [pairs.map(row), waiting]);
}

/** @param {Health} health */
function topicTable({ topics, featuresOff }) {
  const access = can =>
    can == null ? el("td.muted", "–") : el("td", { class: can ? "up" : "problem" }, can ? "ok" : "failing");
  const row = topic =>
    el(
      "tr",
      el("th.clipped", { scope: "row", title: topic.name }, topic.name),
      access(topic.canRead),
      access(topic.canWrite),
    );
  return [
    table(["Topic", "Read", "Write"], topics.map(row)),
    featuresOff.length > 0 && el("p.caution", `Off for want of a topic: ${featuresOff.join("; ")}.`),
  ];
}
