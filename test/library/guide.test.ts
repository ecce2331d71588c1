import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { iniFolder, PAIR } from '../support/castalia';
import { examplePath, ROOT } from '../support/system';
import { compile, linkPackages, PING_SCRIPT, printedBy } from './project';

/** A block that starts with `// name.mts` is a module for the others. A text block right after one is its output. */
const examples = [
  ...readFileSync(join(ROOT, 'docs/library.md'), 'utf8').matchAll(/```ts\n(.*?)```\n(?:\n```text\n(.*?)```)?/gs),
].map(([, code, printed], index) => ({
  file: /^\/\/ (\S+\.mts)\n/.exec(code!)?.[1] ?? `example-${index + 1}.mts`,
  code: code!,
  printed: printed ?? '',
}));

const MISUSE = `
import { createRun, extendCatalogue, ScenarioBuilder } from '@motewire/node-red-wsn';
import { greedy } from './greedy.mjs';

// @ts-expect-error no such setting
const builder = new ScenarioBuilder({ length: 1 });
// @ts-expect-error no such node type
builder.add('wsn-nod', 'a');
// @ts-expect-error no such parameter
builder.add('wsn-node', 'a', { cont: 1 });
// @ts-expect-error no such choice
builder.add('wsn-node', 'a', { role: 'gateway' });
// @ts-expect-error not a flag
builder.add('wsn-node', 'a', { stagger: 'no' });
// @ts-expect-error no such column
builder.add('wsn-timeline', 'a', { entries: [{ when: 1 }] });
// @ts-expect-error not in this catalogue
builder.add('wsn-routing', 'a', { protocol: 'greedy' });
// @ts-expect-error a parameter of another variant
builder.add('wsn-generator', 'a', { model: 'constant', amplitude: 1 });
// @ts-expect-error no such cell
builder.add('wsn-battery', 'a', { cell: 'lemon' });
// @ts-expect-error a configuration node is given as a node
builder.add('wsn-mac', 'a', { radio: 'cc2420' });
// @ts-expect-error no such protocol
builder.add('wsn-mac', 'a', { protocol: 'aloha' });
// @ts-expect-error a parameter of another channel model
builder.add('wsn-channel', 'a', { model: 'disk', sigma: 4 });
// @ts-expect-error no such modulation
builder.add('wsn-radio', 'a', { preset: 'cc2420', modulation: 'qam' });
// @ts-expect-error no such framing
builder.add('wsn-gateway', 'a', { framing: 'morse' });
// @ts-expect-error no such profile
builder.add('wsn-mote-relay', 'a', { profile: 'pdp11' });
// @ts-expect-error no such mode
builder.add('wsn-probe', 'a', { mode: 'sum' });
// @ts-expect-error a routing protocol is no MAC
extendCatalogue({ macs: [greedy] });

const extended = new ScenarioBuilder({}, extendCatalogue({}, extendCatalogue({ routings: [greedy] })));
extended.add('wsn-routing', 'a', { protocol: 'aodv' });
extended.add('wsn-routing', 'b', { protocol: 'greedy', header: 1, allLinked: true });
// @ts-expect-error no such parameter of the added variant
extended.add('wsn-routing', 'c', { protocol: 'greedy', heder: 1 });
// @ts-expect-error no such variant
extended.add('wsn-routing', 'd', { protocol: 'gredy' });
// @ts-expect-error a program cannot feed a stream
createRun(extended.build()).trace.frames.next;
`;

describe('docs/library.md', function () {
  this.timeout(120_000);
  let folder: string;

  before('its examples compile, and misuse of the types does not', () => {
    folder = iniFolder(`${PAIR}[Config rates]\nSN.node[1].Application.packet_rate = \${rate=1,2}\n`);
    cpSync(examplePath('first-network'), join(folder, 'first-network.json'));
    writeFileSync(join(folder, 'ping.tcl'), PING_SCRIPT);
    linkPackages(folder);
    compile(folder, { ...Object.fromEntries(examples.map(({ file, code }) => [file, code])), 'misuse.mts': MISUSE });
  });

  for (const { file, printed } of examples.filter((each) => each.file.startsWith('example'))) {
    it(`${file} prints what the page says`, () => {
      assert.equal(printedBy(folder, file.replace(/ts$/, 'js')), printed);
    });
  }
});
