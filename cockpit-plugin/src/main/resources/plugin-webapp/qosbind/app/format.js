// Numbers, units and names as text. The routes send null for what is unknown.

export const UNKNOWN = '–';

const PERCENT = { symbol: '%', perBaseUnit: 100 };
const UNITS = new Map([
  ['responseTime', { symbol: 'ms', perBaseUnit: 1 }],
  ['availability', PERCENT],
  ['reliability', PERCENT],
]);

/** The unit in which an attribute is shown and typed. */
export const unitOf = (attribute) => UNITS.get(attribute) ?? { symbol: '', perBaseUnit: 1 };

/** Rounds to `digits` significant ones, but never within the whole part. */
export function number(value, digits = 4) {
  if (value == null) {
    return UNKNOWN;
  }
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : +value.toPrecision(digits));
}

export function quantity(attribute, value) {
  const unit = unitOf(attribute);
  if (value == null) {
    return UNKNOWN;
  }
  // An availability of 99.999% is not one of 100%.
  return unit === PERCENT
    ? `${number(100 * value, value > 0.9999 ? 7 : 4)}%`
    : `${number(value)}\u00a0${unit.symbol}`.trim();
}

export const share = (value) => (value == null ? UNKNOWN : `${+(100 * value).toFixed(1)}%`);

/** The last id of a path, such as `charge` of `billing/charge`. */
export const lastId = (path) => path.slice(path.lastIndexOf('/') + 1);

export const taskName = (task) => task.name || lastId(task.id);

export const trail = (names) => names.join(' › ');

/** An element's name, after those of the call activities that lead to it. */
export function fullName({ id, name }, steered) {
  const call = steered.find(({ path }) => id === `${path}/${lastId(id)}`);
  return call ? trail([...call.names, name || lastId(id)]) : name || id;
}

export const processName = (process) => process.name || process.key;

/** A map's own entry, since users' names may be ones that every object has, such as `valueOf`. */
export const entry = (map, name) => (map && Object.hasOwn(map, name) ? map[name] : undefined);
