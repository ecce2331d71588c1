import { param, type Params } from '../../scenario/params';
import { panParams } from '../link/mac/addresses';
import { linkParams } from '../link/mac/params';
import { radioElement } from '../phy/radio/radio-element';
import { templates } from './templates';

const ON_MAC = { layer: ['mac'] };

function rareOnMac<P extends Params>(params: P): P {
  const entries = Object.entries(params).map(([name, each]) => [name, { ...each, when: ON_MAC, advanced: true }]);
  return { ...params, ...Object.fromEntries(entries) };
}

export const scriptParams = {
  layer: param.choice({
    label: 'Layer',
    help: 'Wire an application into a node, routing between node and MAC, and a MAC before a channel.',
    choices: { application: 'Application', routing: 'Routing', mac: 'MAC' },
    default: 'application',
  }),
  radio: param.config({ label: 'Radio', help: 'If none is chosen, a CC2420.', type: radioElement.type, when: ON_MAC }),
  package: param.text({
    label: 'Package',
    help: 'An installed npm package, or a module, that exports a Protocol. Add #name for an export other than protocol.',
    default: '',
    blank: 'none',
    advanced: true,
    reads: 'module',
  }),
  file: param.text({
    label: 'File',
    help: 'A JavaScript file with the same code as you would write here. It is read anew at each deploy and reset.',
    default: '',
    blank: 'none: the code below runs',
    file: true,
    reads: 'script',
    when: { package: [''] },
  }),
  settings: param.text({
    label: 'Settings',
    help: 'JSON such as {"headShare": 0.05}, which the script reads as mote.settings. A sweep can vary each key.',
    default: '{}',
    json: true,
    multiline: true,
  }),
  code: param.text({
    label: 'Code',
    help: 'JavaScript, run once on each mote. It is trusted, like a function node.',
    default: '',
    blank: "the layer's template",
    verbatim: true,
    code: { selector: 'layer', templates },
    when: { package: [''], file: [''] },
  }),
  ...rareOnMac({ ...linkParams('plain'), ...panParams }),
};
