const formats = new Map();

function numberFormat(options) {
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options }));
  return value => Number.isFinite(value) ? formats.get(key).format(value).replace("-", "−") : "–";
}

const places = digits => ({ minimumFractionDigits: digits, maximumFractionDigits: digits });

export const fixed = (value, digits = 0) => numberFormat(places(digits))(value);

export const signed = (value, digits = 0) => numberFormat({ ...places(digits), signDisplay: "exceptZero" })(value);

export const significant = (value, digits = 4) =>
  numberFormat({ minimumSignificantDigits: digits, maximumSignificantDigits: digits })(value);

export const percent = (value, digits = 2) => Number.isFinite(value) ? `${fixed(100 * value, digits)}%` : "–";

export function milliseconds(value, digits = value < 10 ? 1 : 0) {
  if (!Number.isFinite(value)) return "–";
  return value < 1000 ? `${fixed(value, digits)} ms` : value < 10_000 ? `${fixed(value / 1000, 1)} s` : duration(value / 1000);
}

export function duration(seconds) {
  if (!Number.isFinite(seconds)) return "–";
  const [size, unit] = [[86400, "d"], [3600, "h"], [60, "min"]].find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  return `${Math.floor(seconds / size)} ${unit}`;
}

/** "localVol" as "Local vol". */
export const words = name =>
  name.replace(/([a-z])([A-Z])/g, (_, end, start) => `${end} ${start.toLowerCase()}`).replace(/^./, first => first.toUpperCase());

export const utcTime = text => `${text.slice(0, 10)} ${text.slice(11, 19)} UTC`;

/** In lower case, as in 2.5m, since 1M is a tenor. */
export const compact = value =>
  numberFormat({ notation: "compact", maximumSignificantDigits: 3 })(value).toLowerCase().replace(/[bt]$/, "$&n");
