const formats = new Map();

function numberFormat(options) {
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options }));
  return value => (Number.isFinite(value) ? formats.get(key).format(value).replace("-", "−") : "–");
}

const places = digits => ({ minimumFractionDigits: digits, maximumFractionDigits: digits });

/** @type {(value: number, digits?: number) => string} */
export const fixed = (value, digits = 0) => numberFormat(places(digits))(value);

/** @type {(value: number, digits?: number) => string} */
export const signed = (value, digits = 0) => numberFormat({ ...places(digits), signDisplay: "exceptZero" })(value);

/** @type {(value: number, digits?: number) => string} */
export const significant = (value, digits = 4) =>
  numberFormat({ minimumSignificantDigits: digits, maximumSignificantDigits: digits })(value);

/** @type {(value: number, digits?: number) => string} */
export const percent = (value, digits = 2) => (Number.isFinite(value) ? `${fixed(100 * value, digits)}%` : "–");

/** @type {(value: number, digits?: number) => string} */
export function milliseconds(value, digits = value < 10 ? 1 : 0) {
  if (!Number.isFinite(value)) return "–";
  return value < 1000
    ? `${fixed(value, digits)} ms`
    : value < 10_000
      ? `${fixed(value / 1000, 1)} s`
      : duration(value / 1000);
}

/** @type {(seconds: number) => string} */
export function duration(seconds) {
  if (!Number.isFinite(seconds)) return "–";
  const [unit, size] = Object.entries({ d: 86400, h: 3600, min: 60 }).find(([, size]) => seconds >= 2 * size) ?? [
    "s",
    1,
  ];
  return `${Math.floor(seconds / size)} ${unit}`;
}

/**
 * "localVol" as "Local vol".
 * @type {(name: string) => string}
 */
export const words = name =>
  name
    .replace(/([a-z])([A-Z])/g, (_, end, start) => `${end} ${start.toLowerCase()}`)
    .replace(/^./, first => first.toUpperCase());

/** @type {(text: string) => string} */
export const utcTime = text => `${text.slice(0, 10)} ${text.slice(11, 19)} UTC`;

/**
 * In lower case, as in 2.5m, since 1M is a tenor.
 * @type {(value: number) => string}
 */
export const compact = value =>
  numberFormat({ notation: "compact", maximumSignificantDigits: 3 })(value).toLowerCase().replace(/[bt]$/, "$&n");

/** Sequence numbers are long, and those that are compared by eye differ only at the end. */
const sequenceDigits = 5;

/** @type {(sequence: number) => string} */
export function serial(sequence) {
  const digits = String(sequence);
  return digits.length > sequenceDigits ? `#…${digits.slice(-sequenceDigits)}` : `#${digits}`;
}
