import type { IdealRadio } from '../models/core/radio';
import { isIdeal } from '../models/link/ideal-protocols';
import { macElement } from '../models/link/mac-element';
import { heedRounds } from '../models/link/rounds/heed';
import { mostIterations } from '../models/link/rounds/heed-election';
import { epochOf, leachRounds } from '../models/link/rounds/leach';
import { idealRadioFrom } from '../models/phy/radio/ideal-radio';
import { counted } from '../observe/counted';
import type { ElementSpec } from '../scenario/scenario';
import type { Subject } from './subject';
import { metres, short } from './text';

/** The report of the clustering papers, and the distances in metres at which its cost is shown. */
const REPORT_BITS = 4000;
const DISTANCES = [10, 50, 100, 200];

/** Whether a MAC is the ideal link or a round model, which have no radio on a channel. */
export const usesIdealLink = (subject: Subject, mac: ElementSpec): boolean =>
  mac.type === macElement.type && isIdeal(subject.read(macElement, mac).protocol);

function radioOf(subject: Subject, mac: ElementSpec): IdealRadio {
  const spec = subject.elements.find(({ id }) => id === mac.params['radio']);
  return idealRadioFrom(spec && ((declaration) => subject.read(declaration, spec)));
}

export function showFrameEnergy(subject: Subject, mac: ElementSpec): void {
  const { sending, receiving } = radioOf(subject, mac);
  const costs = DISTANCES.map((length) => `${short(REPORT_BITS * sending(length), 'J')} over ${metres(length)}`);
  subject.show('Sending', costs[0]!, `for ${REPORT_BITS / 8} B; ${costs.slice(1).join(', ')}`);
  subject.show('Receiving', short(REPORT_BITS * receiving, 'J'), 'for the same');
}

export function deriveIdealMac(subject: Subject): void {
  const { protocol } = subject.read(macElement);
  showFrameEnergy(subject, subject.spec);
  if (protocol === leachRounds.name)
    subject.show('Epoch', counted(epochOf(subject.read(leachRounds).headShare), 'round'), 'for one turn as head');
  if (protocol === heedRounds.name) {
    const { headShare, leastChance } = subject.read(heedRounds);
    const [full, empty] = [Math.max(headShare, leastChance), leastChance].map(mostIterations);
    subject.show('Election', counted(full!, 'iteration'), `with full batteries, and at most ${empty}`);
  }
  if (subject.targetsOf(subject.spec).length > 0) subject.note('It makes no use of the channel that it is wired to.');
}
