import { RandomTable } from '../kernel/random';
import { nodeElement } from '../models/apps/node/node-element';
import { batteryElement } from '../models/energy/battery-element';
import { advancedCount } from '../models/energy/capacities';
import { cells } from '../models/energy/cells';
import { solarHarvest, steadyHarvest, type Harvest } from '../models/energy/harvest';
import { DAY, parseQuantity } from '../scenario/units';
import { idleCycleOf } from './duty-cycle';
import { usesIdealLink } from './ideal-link';
import { macBelow, motesWith, sampleMote } from './sample-mote';
import type { Subject } from './subject';
import { grouped, percent, short, span } from './text';

const HORIZON = parseQuantity('time', '100 y');

function joulesOfFirstDay(harvest: Harvest): number {
  let joules = 0;
  for (let step = 0, from = 0; from < DAY; from = harvest.endOf(step++))
    joules += harvest.wattsIn(step) * (Math.min(DAY, harvest.endOf(step)) - from);
  return joules;
}

async function showIdleLife(subject: Subject): Promise<void> {
  const motes = motesWith(subject, subject.spec);
  const mac = motes && macBelow(subject, motes);
  if (!mac || usesIdealLink(subject, mac)) return;
  // The one sample would otherwise get a capacity by chance.
  const battery = { ...subject.spec, params: { ...subject.spec.params, advancedShare: '', spread: '' } };
  const sample = await sampleMote(subject, { mac, motes, battery });
  const share = idleCycleOf(subject, sample)?.share;
  if (share === undefined) return;
  const { mote, radio } = sample;
  const watts = share * radio.spec.idleDraw + (1 - share) * radio.spec.sleepDraw + mote.kind.baselinePower;
  if (watts === 0) return;
  const life = mote.energy.emptyAtLoad(watts, HORIZON);
  const text = life < HORIZON ? span(life) : `over ${span(HORIZON)}`;
  subject.show('Lasts', text, `in a mote that sends nothing, and so draws about ${short(watts, 'W')}`);
}

function showDifferences(subject: Subject, capacity: number): void {
  const { advancedShare, extraEnergy, spread } = subject.read(batteryElement);
  if (advancedShare > 0) {
    const nodes = subject.targetsOf(subject.spec).filter(({ type }) => type === nodeElement.type);
    const groups = nodes.map((each) => subject.read(nodeElement, each)).filter(({ role }) => role !== 'sink');
    const isKnown = groups.length > 0 && groups.every((each) => each.positions === '' && each.placement !== 'listed');
    const total = groups.reduce((sum, { count }) => sum + count, 0);
    const count = advancedCount(advancedShare, total);
    const text = isKnown ? `${grouped(count)} of ${grouped(total)}` : percent(advancedShare);
    subject.show('Advanced motes', text, `with ${grouped(capacity * (1 + extraEnergy))} J each`);
    if (isKnown && count === 0) subject.doubt('The share of advanced motes rounds to no mote.');
  }
  if (spread > 0) {
    const range = `${grouped(capacity * (1 - spread))} to ${grouped(capacity * (1 + spread))} J`;
    subject.show('Spread', range, advancedShare > 0 ? 'for a mote that is not advanced' : undefined);
  }
}

export async function deriveBattery(subject: Subject): Promise<void> {
  const { cell, harvest, power, daylight } = subject.read(batteryElement);
  const { capacity, voltage } = subject.read(cells.find(({ name }) => name === cell)!);
  const inBoth = (joules: number): string =>
    `${grouped(joules / parseQuantity('energy', '1 mAh', voltage))} mAh = ${grouped(joules)} J`;
  subject.show('Capacity', inBoth(capacity), `at ${short(voltage, 'V')}`);
  showDifferences(subject, capacity);
  if (harvest === 'steady') subject.show('Harvest', inBoth(joulesOfFirstDay(steadyHarvest(power))), 'a day');
  if (harvest === 'solar') {
    const sun = solarHarvest({ peak: power, daylight, startHour: 0, clouds: 0 }, new RandomTable(0, 'weather'));
    subject.show('Harvest', inBoth(joulesOfFirstDay(sun)), 'on a clear day');
  }
  await showIdleLife(subject);
}
