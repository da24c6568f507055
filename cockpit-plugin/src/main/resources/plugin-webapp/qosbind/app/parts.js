// Where the time or money of a broken constraint went.
import { h, meter, muted } from './dom.js';
import { entry, quantity } from './format.js';

const MOST = 8;

function describe({ kind, element }, elementNames) {
  const name = entry(elementNames, element) || element;
  switch (kind) {
    case 'CALLS':
      return [muted('Calls of '), name];
    case 'REPEATS':
      return element ? [muted('Repeats at '), name] : 'Repeated transactions';
    case 'STEP':
      return [muted('Step '), name];
    case 'WAIT':
      return [muted('Wait at '), name];
    case 'QUEUE':
      return element ? [muted('Queue for workers at '), name] : 'Job queue';
    case 'ENGINE':
      return 'Engine';
    default:
      return `${kind} ${name}`;
  }
}

/** `parts` come with the largest first. */
export function whereItWent(attribute, parts, elementNames) {
  const sum = (some) => some.reduce((total, part) => total + part.value, 0);
  const whole = sum(parts);
  const line = (value, text) =>
    h(
      'li',
      {},
      meter(whole > 0 ? value / whole : 0),
      h('b', {}, quantity(attribute, +value.toPrecision(3))),
      h('span', {}, text),
    );
  const rest = parts.slice(MOST);
  return h(
    'div',
    { class: 'qosbind-parts' },
    muted('Where it went, on average for each instance'),
    h(
      'ul',
      {},
      parts.slice(0, MOST).map((part) => line(part.value ?? 0, describe(part, elementNames))),
      rest.length > 0 && line(sum(rest), muted(`${rest.length} more`)),
    ),
  );
}
