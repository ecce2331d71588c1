import { cbr, cbrRateOf, exponential, pareto } from '../models/apps/traffic/patterns';
import { trafficElement } from '../models/apps/traffic/traffic-element';
import { linkElement } from '../models/link/wired/link-element';
import { transmissionTime } from '../models/link/wired/wired-interface';
import { macElement } from '../models/link/mac-element';
import { DAY, formatTime } from '../scenario/units';
import { usesIdealLink } from './ideal-link';
import { frameSize, macBelow, motesWith, sampleMote } from './sample-mote';
import type { Subject } from './subject';
import { grouped, percent, short, span } from './text';

/** A segment of TCP, as in ns-2. */
const WIRED_PACKET_BYTES = 1000;

async function showChannelShare(subject: Subject, packetSize: number, gap: number): Promise<void> {
  const motes = motesWith(subject, subject.spec);
  const mac = motes && macBelow(subject, motes);
  if (mac?.type !== macElement.type || usesIdealLink(subject, mac)) return;
  const sample = await sampleMote(subject, { mac });
  const size = frameSize(sample, packetSize);
  const airtime = sample.radio.airTime(size);
  subject.show(
    'Airtime',
    formatTime(airtime),
    `a packet and hop, so a sender uses ${percent(airtime / gap)} of the channel`,
  );
  if (size > sample.mac.maxFrame)
    subject.doubt(`A packet makes a frame of ${size} B, and the MAC sends none over ${sample.mac.maxFrame} B.`);
  else if (airtime > gap) subject.doubt('That is more than the radio can send.');
}

export async function deriveTraffic(subject: Subject): Promise<void> {
  const { model, pairs } = subject.read(trafficElement);
  const onOff = model === exponential.name || model === pareto.name;
  // A connection file has sizes and rates of its own.
  if (pairs === 'file' || (!onOff && model !== cbr.name)) return;
  const values = onOff ? { ...subject.read(exponential), interval: undefined } : subject.read(cbr);
  const [{ packetSize }, rate] = [values, cbrRateOf(values)];
  const gap = transmissionTime(packetSize, rate);
  subject.show(
    'Packets',
    `one every ${span(gap)}`,
    onOff ? 'during a burst' : `from each sender: ${grouped(DAY / gap)} a day, ${short(rate, 'b/s')}`,
  );
  await showChannelShare(subject, packetSize, gap);
}

export function deriveLink(subject: Subject): void {
  const { bandwidth, delay } = subject.read(linkElement);
  const time = transmissionTime(WIRED_PACKET_BYTES, bandwidth);
  subject.show(
    'Transmission',
    formatTime(time),
    `for ${WIRED_PACKET_BYTES} B, which arrive after ${formatTime(time + delay)}`,
  );
  subject.show('Capacity', `${grouped(1 / time)} packets/s`, 'of that size');
  subject.show('In flight', `${short((2 * delay) / time)} packets`, 'in a round trip (bandwidth × twice the delay)');
}
