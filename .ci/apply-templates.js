// Applies the element templates with the Modeler's own code, and checks what it offers and writes.
const assert = require('node:assert/strict');
const { readFileSync, readdirSync } = require('node:fs');
const { test } = require('node:test');
const { buildSync } = require('esbuild');
const { JSDOM } = require('jsdom');

const folder = process.argv[2];
const templates = readdirSync(folder)
  .filter((name) => name.endsWith('.json'))
  .map((name) => JSON.parse(readFileSync(`${folder}/${name}`, 'utf8')));

const bundle = buildSync({
  stdin: {
    resolveDir: process.env.NODE_PATH,
    contents: `
      import Modeler from 'bpmn-js/lib/Modeler';
      import camunda from 'camunda-bpmn-moddle/resources/camunda.json';
      import { ElementTemplatesCoreModule } from 'bpmn-js-element-templates/core';
      window.modeler = () => new Modeler({
        container: document.body,
        moddleExtensions: { camunda },
        additionalModules: [ElementTemplatesCoreModule, { bpmnRenderer: ['value', null] }],
      });`,
  },
  bundle: true,
  write: false,
}).outputFiles[0].text;

/** jsdom lays nothing out, so all geometry is a stand-in. */
function browser() {
  const { window } = new JSDOM('<body></body>', { runScripts: 'outside-only' });
  window.structuredClone = structuredClone;
  window.CSS = { escape: (text) => text };
  window.SVGMatrix = class {};
  const matrix = () => Object.assign(new window.SVGMatrix(), { a: 1, b: 0, c: 0, d: 1, e: 0, f: 0 });
  const transform = () => ({ matrix: matrix(), setTranslate() {}, setRotate() {}, setScale() {} });
  Object.assign(window.SVGElement.prototype, {
    getBBox: () => ({ x: 0, y: 0, width: 1, height: 1 }),
    createSVGMatrix: matrix,
    createSVGTransform: transform,
    createSVGTransformFromMatrix: transform,
    transform: { baseVal: { clear() {}, appendItem() {}, consolidate: transform } },
  });
  window.eval(bundle);
  return window;
}

const OWNER = `<extensionElements><camunda:properties>
  <camunda:property name="owner" value="sales"/></camunda:properties></extensionElements>`;
const CALLS = ['serviceTask', 'sendTask', 'businessRuleTask', 'intermediateThrowEvent', 'endEvent'];
const call = (kind) =>
  `<${kind} id="${kind}">${OWNER}${kind.endsWith('Event') ? '<messageEventDefinition/>' : ''}</${kind}>`;
const shape = (id) =>
  `<di:BPMNShape id="${id}_di" bpmnElement="${id}"><dc:Bounds x="0" y="0" width="99" height="99"/></di:BPMNShape>`;
const DIAGRAM = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" id="d"
    xmlns:camunda="http://camunda.org/schema/1.0/bpmn" xmlns:di="http://www.omg.org/spec/BPMN/20100524/DI"
    xmlns:dc="http://www.omg.org/spec/DD/20100524/DC" targetNamespace="x">
  <collaboration id="all"><participant id="pool" processRef="p"/></collaboration>
  <process id="p">${OWNER}${CALLS.map(call).join('')}</process>
  <di:BPMNDiagram id="diagram"><di:BPMNPlane id="plane" bpmnElement="all">
    ${['pool', ...CALLS].map(shape).join('')}
  </di:BPMNPlane></di:BPMNDiagram>
</definitions>`;

const window = browser();

async function open(xml) {
  const modeler = window.modeler();
  await modeler.importXML(xml);
  modeler.get('eventBus').on('elementTemplates.errors', ({ errors }) => assert.fail(errors[0]));
  modeler.get('elementTemplatesLoader').setTemplates(window.JSON.parse(JSON.stringify(templates)));
  return modeler;
}

/** Applies a template that must be on offer, and gives the element as it is saved and opened again. */
async function apply(templateId, elementId) {
  const modeler = await open(DIAGRAM);
  const element = modeler.get('elementRegistry').get(elementId);
  const template = modeler.get('elementTemplates').getLatest(element).find(({ id }) => id === templateId);
  assert.ok(template, `${templateId} is not offered on ${elementId}`);
  modeler.get('elementTemplates').applyTemplate(element, template);

  const reopened = await open((await modeler.saveXML()).xml);
  const saved = reopened.get('elementRegistry').get(elementId);
  assert.equal(reopened.get('elementTemplates').get(saved)?.id, templateId);
  return { template, saved: saved.businessObject };
}

const names = (element) => [...element.extensionElements.values[0].values].map(({ name }) => name);

for (const id of ['org.qosbind.bound-task', 'org.qosbind.catalog-task']) {
  for (const kind of CALLS) {
    test(`${id} applies to ${kind}, and deletes nothing unwarned`, async () => {
      const { template, saved } = await apply(id, kind);

      assert.ok(names(saved).includes('qos.group'));
      assert.ok(names(saved).includes('owner') || /deletes .* extension properties/i.test(template.description));
    });
  }
}

test('the goals apply to a pool, and leave its process alone', async () => {
  const { saved } = await apply('org.qosbind.process-goals', 'pool');

  assert.ok(names(saved).includes('qos.weight.cost'));
  assert.deepEqual(names(saved.processRef), ['owner']);
});
