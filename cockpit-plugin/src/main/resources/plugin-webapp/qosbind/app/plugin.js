// The entry point: tells Cockpit where the plugin shows, and ends each view when it is left.
import { showShares } from './diagram.js';
import { showTab } from './tab.js';

/** Adapts `show`, which returns the function that ends it, to Cockpit's render and unmount. */
function view(show) {
  let stop;
  const unmount = () => {
    stop?.();
    stop = undefined;
  };
  const render = (target, context) => {
    unmount();
    stop = show(target, context);
  };
  return { render, unmount };
}

export default [
  {
    id: 'qosbind-shares',
    pluginPoint: 'cockpit.processDefinition.diagram.plugin',
    ...view(showShares),
  },
  {
    id: 'qosbind',
    pluginPoint: 'cockpit.processDefinition.runtime.tab',
    // Last, so that a definition's page still opens on Cockpit's own first tab.
    priority: -100,
    properties: { label: 'QoS Binding' },
    ...view(showTab),
  },
];
