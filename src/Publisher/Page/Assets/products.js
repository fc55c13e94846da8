export const productNames = {
  vanilla: "Vanilla", digital: "Digital", oneTouch: "One-touch", noTouch: "No-touch", knockOut: "Knock-out", knockIn: "Knock-in",
  tarn: "TARN", accumulator: "Accumulator", prdc: "PRDC", spreadOption: "FX-rate spread",
};

export function addMonths(date, months) {
  const [year, month, day] = date.split("-").map(Number);
  const lastDay = new Date(Date.UTC(year, month + months, 0)).getUTCDate();
  return new Date(Date.UTC(year, month - 1 + months, Math.min(day, lastDay))).toISOString().slice(0, 10);
}

/** The price form's fields by product, with values that suit the model. A field has `choices`, or a `type` and a `value`. */
export function productFields({ spot, valuationDate, domestic, foreign }) {
  const number = (name, label, value, more) => ({ name, label, type: "number", value, ...more });
  const level = (name, label, multiple, more) => number(name, label, multiple && +(spot * multiple).toPrecision(4), more);
  const choice = (name, label, ...choices) => ({ name, label, choices });
  const optional = { optional: true };
  const notional = currency => number("notional", currency ? `Notional, ${currency}` : "Notional", 1_000_000);
  const schedule = (count, months) => [
    number("fixingCount", "Fixings", count, { limits: { min: 1, max: 2000, step: 1 } }),
    number("fixingMonths", "Months apart", months, { limits: { min: 1, max: 12, step: 1 } }),
  ];

  const expiry = { name: "expiry", label: "Expiry", type: "date", value: addMonths(valuationDate, 12) };
  const optionType = choice("optionType", "Type", "call", "put");
  const strike = level("strike", "Strike", 1);
  const payout = choice("payoutCurrency", "Pays in", domestic.currency, foreign.currency);
  const barriers = [level("upper", "Upper barrier", 1.15, optional), level("lower", "Lower barrier", null, optional)];
  const touch = [expiry, ...barriers, payout, notional()];
  const barrierOption = [optionType, expiry, strike, ...barriers, notional(foreign.currency)];
  const strip = [
    choice("side", "Side", "sell", "buy"), ...schedule(12, 1), level("strike", "Strike", 1.03),
    number("gearing", "Gearing", 1), level("knockOut", "Knock-out", null, optional), notional(foreign.currency),
  ];
  const initialRate = level("initialRate", "Initial rate", 1);

  return {
    vanilla: [optionType, expiry, strike, notional(foreign.currency)],
    digital: [optionType, expiry, strike, payout, notional()],
    oneTouch: touch,
    noTouch: touch,
    knockOut: barrierOption,
    knockIn: barrierOption,
    tarn: [...strip, level("target", "Target", 0.2), choice("lastPayment", "Last payment", "exact", "none", "full")],
    accumulator: strip,
    prdc: [
      { name: "start", label: "Start", type: "date", value: valuationDate }, ...schedule(4, 6), initialRate,
      number("foreignCoupon", "Foreign coupon", 0.1), number("domesticCoupon", "Domestic coupon", 0.07),
      number("floor", "Floor", 0), number("cap", "Cap", null, optional), notional(domestic.currency),
    ],
    spreadOption: [
      optionType, expiry, initialRate, number("strike", "Spread strike", 0), number("gearing", "Gearing", 1),
      notional(domestic.currency),
    ],
  };
}
