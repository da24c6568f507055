// The table of constraints: what real instances show, then what the plan says.
import { h, label, muted, section, table } from './dom.js';
import { UNKNOWN, fullName, number, quantity, share, unitOf } from './format.js';
import { whereItWent } from './parts.js';

const STATES = {
  KEPT: ['success', 'kept'],
  BROKEN: ['danger', 'broken'],
  TOO_FEW: ['default', 'too few to tell'],
};
const HEADINGS = ['Name', 'Constraint', 'Realised', 'Instances', 'Planned', 'Shadow price (utility)'];

/** A constraint's text is `<scope> <attribute> <= <value>`. */
function terms(constraint) {
  const [scope, attribute, relation] = constraint.text.split(' ');
  return { attribute, relation, ofEachInstance: scope === 'always' || scope.endsWith('%') };
}

export function planned(constraint) {
  return [
    quantity(terms(constraint).attribute, constraint.value),
    !constraint.holds && label('warning', 'beyond the limit'),
  ];
}

function realised(constraint) {
  const { attribute, relation } = terms(constraint);
  const { state, value, uncertainty } = constraint.realised;
  const limit = `${relation === '>=' ? 'at least' : 'at most'} ${quantity(attribute, constraint.bound)}`;
  return [
    label(...(STATES[state] ?? ['default', state])),
    h('b', {}, quantity(attribute, value)),
    uncertainty > 0 && ` ± ${quantity(attribute, +uncertainty.toPrecision(2))}`,
    muted(` against ${limit}`),
  ];
}

function instances(constraint) {
  const { instances: all, unfinished, shareWithin, since } = constraint.realised;
  const within = terms(constraint).ofEachInstance && shareWithin != null;
  return [
    h('span', { title: since && `Since ${new Date(since).toLocaleString()}` }, all),
    within && muted(`, ${share(shareWithin)} within the limit`),
    unfinished > 0 && h('div', { class: 'text-danger' }, `${unfinished} cancelled or still running`),
  ];
}

function shadowPrice(constraint) {
  const { attribute, ofEachInstance } = terms(constraint);
  if (ofEachInstance || constraint.shadowPrice == null) {
    return UNKNOWN;
  }
  const { symbol, perBaseUnit } = unitOf(attribute);
  return [number(constraint.shadowPrice / perBaseUnit, 3), muted(` per ${symbol || 'unit'}`)];
}

function rows(constraint, elementNames) {
  const cell = (name, ...children) => h('td', { class: `qosbind-${name}` }, children);
  const { state, parts } = constraint.realised;
  const explanation = () => whereItWent(terms(constraint).attribute, parts, elementNames);
  return [
    h(
      'tr',
      { 'data-constraint': constraint.name },
      h('td', {}, constraint.name),
      h('td', {}, constraint.text),
      cell('standing', realised(constraint)),
      cell('instances', instances(constraint)),
      cell('plan', planned(constraint)),
      cell('price', shadowPrice(constraint)),
    ),
    state === 'BROKEN' &&
      parts.length > 0 &&
      h('tr', {}, h('td', {}), h('td', { colspan: HEADINGS.length - 1 }, explanation())),
  ];
}

export function constraints({ policy, elementNames, steered }) {
  const names = Object.fromEntries(
    Object.entries(elementNames).map(([id, name]) => [id, fullName({ id, name }, steered)]),
  );
  const all = policy.constraints.map((constraint) => rows(constraint, names));
  return all.length > 0 && section('constraints', 'Constraints', table(HEADINGS, all));
}
