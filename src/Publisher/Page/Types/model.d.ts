// What the scripts read of ModelPicture and TouchGaps.

interface Warning { code: string; message: string }
type Side = "domestic" | "foreign";
interface Factor { kappa: number; theta: number; xi: number }

interface FittedQuote {
  tenor: string; pillar: string; time: number; strike: number; expiry: string; delivery: string;
  marketVol: number; modelVol: number; uncertaintyBp: number;
}
interface FittedCap {
  currency: string; tenor: string; time: number; strike: number; volType: string; marketVol: number; modelVol: number;
}
interface FittedTouch {
  tenor: string; product: string; lower?: number; upper?: number; payoutCurrency?: string;
  marketPrice: number; modelPrice: number; mixing: number;
}
interface Stage { name: string; action: string; milliseconds: number }

interface Model extends Record<Side, { currency?: string; cir?: Factor & { g0: number } }> {
  pair?: string; modelId: string; sequence: number; status: string; start: string; spot: number;
  asOf: string; valuationDate: string; spotDate: string; warnings: Warning[];
  variance: Factor & { v0: number; rho: number };
  correlation: { spotDomestic: number; spotForeign: number; domesticForeign: number };
  fit: {
    quotes: FittedQuote[]; caps: FittedCap[]; touches?: FittedTouch[]; okThrough?: string; explosionTime?: number;
  };
  provenance?: {
    parentModelId?: string; snapshotSequence: number; particles: number; seed: number; reason: string;
    stages: Stage[]; settings?: { calibration?: { toleranceBp?: number } };
  };
}

interface SurfaceGrid { times: number[]; deviations: number[]; spots: number[][]; values: number[][] }
interface CurvePoint extends Record<Side, number> { time: number; forward: number }
interface DayVariance { date: string; variance: number; isWeekend: boolean; weight?: number }
interface Picture {
  model: Model; leverage?: SurfaceGrid; localVol?: SurfaceGrid; curves: CurvePoint[]; days: DayVariance[];
}

interface TouchPoint { barrier: number; value: number; standardError: number; blackScholes: number }
interface TouchGaps {
  modelSequence?: number; spot?: number; expiry?: string; failure?: string;
  curves: { kind: string; isDegraded: boolean; points: TouchPoint[]; failure?: string }[];
}
