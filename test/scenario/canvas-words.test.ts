import assert from 'node:assert/strict';
import fc from 'fast-check';
import { catalogue } from '../../lib/models/catalogue';
import { CanvasWords } from '../../lib/scenario/canvas-words';
import { paletteLabel } from '../../lib/scenario/labels';
import { node, scenarioOf } from '../support/flows';

const ID = '0123456789abcdef';
const words = new CanvasWords(
  scenarioOf([
    node('wsn-node', ID, { name: '', count: 12, placement: 'grid', reporting: 'programmed' }, ['mac']),
    node('wsn-mac', 'mac', { name: '$& link' }),
  ]),
  catalogue,
);

describe('messages in the words of the canvas', () => {
  it('name a node by its label, and never by its id or type', () => {
    assert.equal(words.labelOf(ID), 'Sensor ×12');
    assert.equal(
      words.nameNodes(`${ID} (wsn-node) and $& link (wsn-mac) differ, as mote 3 (${ID}) shows`),
      'Sensor ×12 and $& link differ, as mote 3 (Sensor ×12) shows',
    );
    assert.equal(
      words.nameNodes('Wire a wsn-app to two wsn-mobility nodes, or to a wsn-channel.'),
      'Wire an application node to two mobility nodes, or to a channel node.',
    );
  });

  it('name a setting by its label in the form', () => {
    assert.equal(words.reword('count: it is too large', ID), 'Count: it is too large');
    assert.equal(words.reword('raise reportInterval', 'mac'), 'raise “Report every”');
    assert.equal(words.reword('raise Report every (reportInterval).', ID), 'raise Report every.');
  });

  it('name the settings of a radio that the flow does not have yet, and drop a name that follows its label', () => {
    assert.equal(words.reword("raise the radio's outputPower", ID), "raise the radio's “Output power”");
    assert.equal(words.reword('turn Sleep when idle (sleeps) off', 'mac'), 'turn Sleep when idle off');
    assert.equal(words.reword('mote 3 (count) is lost', ID), 'mote 3 (count) is lost');
  });

  it('leave quoted text, paths and unknown words alone', () => {
    const text = `"wsn-mac" and "reportInterval" in data/wsn-node.csv, wsn-node.csv or ${ID}.txt; wsn-foo has no toFixed`;
    assert.equal(words.reword(text, ID), text);
    fc.assert(
      fc.property(
        fc.stringMatching(/^[a-z0-9 $&.()"\\-]*$/),
        (plain) => words.reword(`x ${plain}`, ID) === `x ${plain}`,
      ),
      { seed: 1 },
    );
  });

  it('have palette labels of which none begins or ends another', () => {
    const labels = catalogue.elements.map(paletteLabel);
    const alike = labels.filter((a) => labels.some((b) => a !== b && (b.startsWith(a) || b.endsWith(a))));
    assert.deepEqual([alike, new Set(labels).size], [[], labels.length]);
  });
});
