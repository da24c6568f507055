// The dialog for one change. Only what was previewed can be applied.
import { attributesOf } from './candidates.js';
import { h, muted, problem } from './dom.js';
import { fullName } from './format.js';
import { preview } from './preview.js';
import { valueFields } from './values.js';

const WORDING = {
  drain: ['Drain', 'It leaves the policy until it is restored.'],
  restore: ['Restore', 'It can take calls again.'],
  values: ['Set values of', 'An empty field keeps its value.'],
  reset: ['Reset', 'Its set and measured values are forgotten, so the declared ones count.'],
};
const REACH = 'The change holds for the called process, whoever starts it.';

function button(name, text, kind, type = 'button') {
  return h('button', { type, class: `btn btn-${kind}`, 'data-step': name }, text);
}

export function openChange(parent, { action, task, candidate, routes, latest, applied }) {
  const [verb, effect] = WORDING[action];
  const fields = action === 'values' && valueFields(candidate, attributesOf(task.candidates));
  const result = h('div', { class: 'qosbind-result', 'aria-live': 'polite' });
  const cancel = button('cancel', 'Cancel', 'link');
  const look = button('preview', 'Preview', 'default', 'submit');
  const apply = button('apply', 'Apply', 'primary');
  const controls = h(
    'fieldset',
    {},
    h('h4', {}, `${verb} ${candidate.id}`),
    h('p', {}, muted(`${fullName(task, latest().steered)}. ${effect}`)),
    task.call != null && h('p', {}, muted(REACH)),
    fields && fields.element,
    result,
    h('div', { class: 'qosbind-buttons' }, cancel, look, apply),
  );
  const form = h('form', {}, controls);
  const dialog = h('dialog', { class: 'qosbind-dialog', 'aria-label': verb }, form);

  // The request that the shown preview is for. Typing replaces it, which drops a late answer.
  let change;

  function forgetPreview(...shown) {
    change = undefined;
    apply.disabled = true;
    result.replaceChildren(...shown);
  }

  async function showPreview() {
    const values = fields ? fields.read() : undefined;
    if (values && Object.keys(values).length === 0) {
      forgetPreview(problem('Enter at least one value.'));
      return;
    }
    forgetPreview(muted('Planning…'));
    const asked = { taskId: task.id, candidateId: candidate.id, values };
    change = asked;
    const { policy, error } = await routes.preview(action, asked).catch((e) => ({ error: e }));
    if (change === asked) {
      result.replaceChildren(error ? problem(error.message) : preview(latest(), policy));
      apply.disabled = Boolean(error);
    }
  }

  async function applyChange() {
    controls.disabled = true;
    try {
      applied(await routes.apply(action, change));
      dialog.close();
    } catch (error) {
      const doubt = error.status ? '' : ' The list of changes will show whether it was applied.';
      forgetPreview(problem(error.message + doubt));
    } finally {
      controls.disabled = false;
    }
  }

  form.addEventListener('input', () => forgetPreview());
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    showPreview();
  });
  apply.addEventListener('click', applyChange);
  cancel.addEventListener('click', () => dialog.close());
  // Escape must not hide the outcome of a change that is under way.
  dialog.addEventListener('cancel', (event) => controls.disabled && event.preventDefault());
  dialog.addEventListener('close', () => dialog.remove());

  forgetPreview();
  parent.append(dialog);
  dialog.showModal();
  if (!fields) {
    showPreview();
  }
}
