// The fields for a candidate's new values.
import { h, muted } from './dom.js';
import { entry, quantity, unitOf } from './format.js';

/** The fields, and `read`, which gives the filled ones in base units. */
export function valueFields(candidate, attributes) {
  const inputs = new Map();
  const fields = attributes.map((attribute) => {
    const { symbol } = unitOf(attribute);
    const input = h('input', {
      type: 'number',
      step: 'any',
      class: 'form-control',
      'data-attribute': attribute,
      placeholder: `now ${quantity(attribute, entry(candidate.current, attribute))}`,
    });
    inputs.set(attribute, input);
    return h('label', {}, attribute, symbol && muted(` in ${symbol}`), input);
  });
  // 99.9 / 100 is 0.9990000000000001, which the list of changes would show.
  const inBaseUnits = (attribute, input) =>
    +(input.valueAsNumber / unitOf(attribute).perBaseUnit).toPrecision(15);
  const read = () =>
    Object.fromEntries(
      [...inputs]
        .filter(([, input]) => input.value !== '')
        .map(([attribute, input]) => [attribute, inBaseUnits(attribute, input)]),
    );
  return { element: h('div', { class: 'qosbind-fields' }, fields), read };
}
