// What the scripts read of PageState and of the API.

interface PairSummary {
  pair: string; status: string; state: string; warnings: Warning[]; failure?: string;
  asOf?: string; worstBp?: number; ageSeconds?: number; latencyMs?: number;
}
interface Trade {
  product: string; notional: number; optionType?: string; side?: string; strike?: number;
  lower?: number; upper?: number; expiry?: string; delivery?: string; fixings?: string[];
}
interface Mark {
  tradeId: string; sequence: number; modelSequence: number; currency: string; state?: string; paid?: boolean;
  value?: number; standardError?: number; delta?: number; deltaAmount?: number; gamma?: number; theta?: number;
  blackScholesValue?: number; impliedVol?: number; labels?: Record<string, string>;
  warnings: Warning[]; error?: { message: string };
}
interface BookRow { id: string; trade?: Trade; mark?: Mark }
interface Totals {
  modelSequence: number; spot?: number; currency: string; trades: number; paid: number; failed: number;
  value: number; standardError: number; delta: number; gamma: number; theta?: number;
  warnings?: Record<string, number>;
}
interface Close { date: string; totals: Totals; hasModel: boolean }

interface PageState {
  connected: boolean; restored: boolean; demo: boolean; canControl: boolean; demoControlKey?: string;
  pairs: PairSummary[]; pair?: string; pictureTag: string; picture?: Picture;
  book: { count: number; rows: BookRow[] }; totals?: Totals;
  held: { instrument: string; value: number; time: string; cause: string }[];
  rejects: { reason: string; topic: string; partition: number; offset: number; time: string }[];
}

interface Health {
  alarms: { kind: string; subject: string; message: string; since: string }[];
  topics: { name: string; canRead?: boolean; canWrite?: boolean }[];
  featuresOff: string[]; marksBehindSeconds: Record<string, number>; quotesWaitingSeconds?: number;
}
interface Control {
  id: string; type: string; by: string; reason: string;
  pair?: string; from?: string; to?: string; quote?: object; settings?: object;
}

interface Sensitivity { name: string; value?: number }
interface RiskFigures extends Record<"vega" | "riskReversal" | "butterfly" | "rates", Sensitivity[]> {
  vanna?: number; volga?: number; carry?: number;
  ladder: { spot: number; change?: number }[]; gaps: { level: number; change?: number; deltaAmount?: number }[];
}
interface TradeRisk extends RiskFigures { mark: Mark }
interface PairRisk {
  modelSequence: number; modelStatus: string; asOf: string; spot: number;
  warnings: string[]; error?: { message: string }; trades: TradeRisk[];
  total?: RiskFigures & {
    currency: string; unvalued: number; value: number; deltaAmount: number; gamma: number; theta?: number;
  };
}

type Move = Record<
  "before" | "after" | "cash" | "change" | "time" | "spot" | "vols" | "rates" | "parameters" | "rest", number>;
interface Explanation extends Record<"from" | "to", { modelSequence: number; valuationDate: string; spot: number }> {
  pair: string; currency: string; failed: number; total: Move; warnings: string[];
  trades: { tradeId: string; currency: string; move?: Move; error?: { message: string } }[];
  bookChanges: Record<"added" | "amended" | "removed", number>;
}
