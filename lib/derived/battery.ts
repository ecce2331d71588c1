import { RandomTable } from '../kernel/random';
import { batteryElement } from '../models/energy/battery-element';
import { cells } from '../models/energy/cells';
import { solarHarvest, steadyHarvest, type Harvest } from '../models/energy/harvest';
import { DAY, parseQuantity } from '../scenario/units';
import { idleCycleOf } from './duty-cycle';
import { macBelow, motesWith, sampleMote } from './sample-mote';
import type { Subject } from './subject';
import { grouped, short, span } from './text';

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
  if (!mac) return;
  const sample = await sampleMote(subject, { mac, motes, battery: subject.spec });
  const share = idleCycleOf(subject, sample)?.share;
  if (share === undefined) return;
  const { mote, radio } = sample;
  const watts = share * radio.spec.idleDraw + (1 - share) * radio.spec.sleepDraw + mote.kind.baselinePower;
  if (watts === 0) return;
  const life = mote.energy.emptyAtLoad(watts, HORIZON);
  const text = life < HORIZON ? span(life) : `over ${span(HORIZON)}`;
  subject.show('Lasts', text, `in a mote that sends nothing, and so draws about ${short(watts, 'W')}`);
}

export async function deriveBattery(subject: Subject): Promise<void> {
  const { cell, harvest, power, daylight } = subject.read(batteryElement);
  const { capacity, voltage } = subject.read(cells.find(({ name }) => name === cell)!);
  const inBoth = (joules: number): string =>
    `${grouped(joules / parseQuantity('energy', '1 mAh', voltage))} mAh = ${grouped(joules)} J`;
  subject.show('Capacity', inBoth(capacity), `at ${short(voltage, 'V')}`);
  if (harvest === 'steady') subject.show('Harvest', inBoth(joulesOfFirstDay(steadyHarvest(power))), 'a day');
  if (harvest === 'solar') {
    const sun = solarHarvest({ peak: power, daylight, startHour: 0, clouds: 0 }, new RandomTable(0, 'weather'));
    subject.show('Harvest', inBoth(joulesOfFirstDay(sun)), 'on a clear day');
  }
  await showIdleLife(subject);
}
