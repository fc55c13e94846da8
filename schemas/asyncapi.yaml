asyncapi: 3.0.0
info:
  title: LsvStream
  version: 1.1.0
  description: >-
    The Kafka topics of the service, from its own side: it receives quotes and trades, and sends models and marks.
    Of the messages with one key, keep that with the highest sequence. The prefix lsv is the setting kafka.topicPrefix.
  license: { name: MIT }
defaultContentType: application/json

servers:
  local: { host: "127.0.0.1:9092", protocol: kafka, description: lsv broker or the Compose file }

channels:
  quotesFx:
    address: lsv.quotes.fx
    description: Spot, forward points, vols and touches. Any quote topic takes any type.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [delete] } } }
    messages:
      quotes:
        payload: { $ref: ./quotes.schema.json }
        bindings: { kafka: { key: { type: string, description: "The pair, to keep its quotes in order" } } }
  quotesDeposits:
    address: lsv.quotes.deposits
    description: Deposits, swaps and zero rates.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [delete] } } }
    messages:
      quotes:
        payload: { $ref: ./quotes.schema.json }
        bindings: { kafka: { key: { type: string, description: "The currency" } } }
  quotesCaps:
    address: lsv.quotes.caps
    description: Cap vols.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [delete] } } }
    messages:
      quotes:
        payload: { $ref: ./quotes.schema.json }
        bindings: { kafka: { key: { type: string, description: "The currency" } } }
  trades:
    address: lsv.trades
    description: The book. A null value removes a trade.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      trade:
        payload: { $ref: ./trade.schema.json }
        bindings: { kafka: { key: { type: string, description: "The trade's id" } } }
  fixings:
    address: lsv.fixings
    description: Official rates of past dates.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      fixing:
        payload: { $ref: ./fixing.schema.json }
        bindings: { kafka: { key: { type: string, description: "PAIR/DATE" } } }
  controls:
    address: lsv.controls
    description: The desk's controls. A null value takes one back. Optional.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      control:
        payload: { $ref: ./control.schema.json }
        bindings: { kafka: { key: { type: string, description: "The control's id" } } }
  markets:
    address: lsv.markets
    description: The standing quotes of each pair.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      market:
        payload: { $ref: ./market.schema.json }
        bindings: { kafka: { key: { type: string, description: "The pair" } } }
        headers: { $ref: "#/components/schemas/headers" }
  currencies:
    address: lsv.currencies
    description: The standing quotes of each currency, for the service's own restart.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      currency:
        payload: { $ref: ./currency.schema.json }
        bindings: { kafka: { key: { type: string, description: "The currency" } } }
  models:
    address: lsv.models
    description: Calibrated models.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      model:
        payload: { $ref: ./model.schema.json }
        bindings: { kafka: { key: { type: string, description: "The pair" } } }
        headers: { $ref: "#/components/schemas/headers" }
  status:
    address: lsv.status
    description: Whether the latest market calibrated.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      status:
        payload: { $ref: ./status.schema.json }
        bindings: { kafka: { key: { type: string, description: "The pair" } } }
        headers: { $ref: "#/components/schemas/headers" }
  marks:
    address: lsv.marks
    description: Marks. A null value says that the trade was removed.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      mark:
        payload: { $ref: ./mark.schema.json }
        bindings: { kafka: { key: { type: string, description: "The trade's id" } } }
        headers: { $ref: "#/components/schemas/headers" }
  books:
    address: lsv.books
    description: Each pair's totals, on one model. Optional.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      book:
        payload: { $ref: ./book.schema.json }
        bindings: { kafka: { key: { type: string, description: "The pair" } } }
  risk:
    address: lsv.risk
    description: Each pair's risk. Optional.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      risk:
        payload: { $ref: ./risk.schema.json }
        bindings: { kafka: { key: { type: string, description: "The pair" } } }
  closes:
    address: lsv.closes
    description: Each day's closing model and marks, in parts. Optional.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      close:
        payload: { $ref: ./close.schema.json }
        bindings: { kafka: { key: { type: string, description: "PAIR/DATE, and below it" } } }
  heartbeats:
    address: lsv.heartbeats
    description: Tells a quiet market from a dead service or feed. Optional.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [compact] } } }
    messages:
      heartbeat:
        payload: { $ref: ./heartbeat.schema.json }
        bindings: { kafka: { key: { type: string, description: "The pair" } } }
  rejects:
    address: lsv.rejects
    description: Messages that were refused, and why.
    bindings: { kafka: { topicConfiguration: { cleanup.policy: [delete] } } }
    messages:
      reject:
        payload: { $ref: ./reject.schema.json }
        bindings: { kafka: { key: { type: string, description: "Any" } } }

operations:
  receiveQuotesFx: { action: receive, channel: { $ref: "#/channels/quotesFx" } }
  receiveQuotesDeposits: { action: receive, channel: { $ref: "#/channels/quotesDeposits" } }
  receiveQuotesCaps: { action: receive, channel: { $ref: "#/channels/quotesCaps" } }
  receiveTrades: { action: receive, channel: { $ref: "#/channels/trades" } }
  receiveFixings: { action: receive, channel: { $ref: "#/channels/fixings" } }
  receiveControls: { action: receive, channel: { $ref: "#/channels/controls" } }
  sendMarkets: { action: send, channel: { $ref: "#/channels/markets" } }
  sendCurrencies: { action: send, channel: { $ref: "#/channels/currencies" } }
  sendModels: { action: send, channel: { $ref: "#/channels/models" } }
  sendStatus: { action: send, channel: { $ref: "#/channels/status" } }
  sendMarks: { action: send, channel: { $ref: "#/channels/marks" } }
  sendBooks: { action: send, channel: { $ref: "#/channels/books" } }
  sendRisk: { action: send, channel: { $ref: "#/channels/risk" } }
  sendCloses: { action: send, channel: { $ref: "#/channels/closes" } }
  sendHeartbeats: { action: send, channel: { $ref: "#/channels/heartbeats" } }
  sendRejects: { action: send, channel: { $ref: "#/channels/rejects" } }

components:
  schemas:
    headers:
      type: object
      properties:
        traceparent: { type: string, description: The W3C trace context }
        lsv-sequence: { type: string, description: "The value's sequence, so that a reader can drop it unparsed" }
        lsv-pair: { type: string }
        lsv-quoted-at: { type: string, description: "When its oldest new quote reached Kafka, in Unix milliseconds" }
        lsv-writer: { type: string, description: The owner that wrote it }
