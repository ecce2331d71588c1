import { REPORT_BYTES } from '../models/apps/sensing/reporter';
import { toRatio } from '../models/core/decibels';
import { leach } from '../models/link/leach/leach';
import { macElement } from '../models/link/mac-element';
import { channelElement } from '../models/phy/channel-element';
import { GOOD_LINK } from '../models/phy/medium/medium';
import { shadowingChannel } from '../models/phy/propagation/shadowing-channel';
import { formatTime } from '../scenario/units';
import { showWakeCycle } from './duty-cycle';
import { deriveIdealMac, showFrameEnergy, usesIdealLink } from './ideal-link';
import { frameSize, sampleMote, type SampleMote } from './sample-mote';
import { carries, labelOf, standIn, type Subject } from './subject';
import { metres, short } from './text';

const MOST_MACS = 3;
const HALVINGS = 40;

/** The weakest signal, in mW, that makes a good link. Noise or the channel's cutoff may put it over the sensitivity. */
function weakestGoodSignal({ radio }: SampleMote): number {
  const { sensitivity, outputPower } = radio.receiver.settings;
  let [poor, good] = [Math.max(sensitivity, radio.medium.model.cutoff ?? 0), outputPower];
  if (radio.linkQuality(poor) >= GOOD_LINK) return poor;
  for (let step = 0; step < HALVINGS; step++) {
    const middle = Math.sqrt(poor * good);
    if (radio.linkQuality(middle) >= GOOD_LINK) good = middle;
    else poor = middle;
  }
  return good;
}

/** Metres to which a link with this many dB of shadowing is good, between two such radios. */
export function rangeOf(sample: SampleMote, shadowing = 0): number {
  const { medium, receiver } = sample.radio;
  const gain = (weakestGoodSignal(sample) * toRatio(shadowing)) / receiver.settings.outputPower;
  return medium.model.propagation.range(gain, receiver.antenna, receiver.antenna);
}

export function showRange(subject: Subject, sample: SampleMote, label = 'Range'): void {
  const { channelSpec } = sample;
  const isShadowed = subject.read(channelElement, channelSpec).model === shadowingChannel.name;
  const shadowing = isShadowed ? subject.read(shadowingChannel, channelSpec) : undefined;
  const sigma = shadowing?.sigma ?? 0;
  const spread = `typically; ${metres(rangeOf(sample, sigma))} to ${metres(rangeOf(sample, -sigma))} for two links in three`;
  subject.show(label, metres(rangeOf(sample)), sigma > 0 ? spread : undefined);
  const audible = metres(sample.radio.range);
  if (audible !== metres(rangeOf(sample)))
    subject.note(
      `The range is that of a good link, which passes ${100 * GOOD_LINK} % of frames. The map draws ${audible}, where the signal falls to the sensitivity.`,
    );
  if (shadowing?.lossMap || shadowing?.lossMapText)
    subject.note('The links in the path-loss map have their own losses.');
}

function showAirtime(subject: Subject, sample: SampleMote): void {
  const { macSpec, radio } = sample;
  // These two make frames in their own ways.
  const isUsual = macSpec.type === macElement.type && subject.read(macElement, macSpec).protocol !== leach.name;
  const size = isUsual ? frameSize(sample, REPORT_BYTES) : REPORT_BYTES;
  const detail = isUsual ? `for ${REPORT_BYTES} B of data, in a frame of ${size} B` : `for a frame of ${size} B`;
  subject.show('Airtime', formatTime(radio.airTime(size)), detail);
}

export async function deriveMac(subject: Subject): Promise<void> {
  if (usesIdealLink(subject, subject.spec)) return deriveIdealMac(subject);
  const sample = await sampleMote(subject, { mac: subject.spec });
  showRange(subject, sample);
  showAirtime(subject, sample);
  showWakeCycle(subject, sample);
}

export async function deriveRadio(subject: Subject): Promise<void> {
  const { id } = subject.spec;
  const user = subject.elements.find((each) => each.params['radio'] === id && carries(each, 'frames'));
  if (user && usesIdealLink(subject, user)) return showFrameEnergy(subject, user);
  const sample = await sampleMote(subject, { mac: user ?? standIn(macElement.type, { radio: id }) });
  const { txDraw, rxDraw, sleepDraw, drawByDistance } = sample.radio.spec;
  showRange(subject, sample);
  showAirtime(subject, sample);
  const sending = drawByDistance ? '' : `, ${short(txDraw, 'W')} sending`;
  subject.show('Draw', short(rxDraw, 'W'), `receiving${sending}, ${short(sleepDraw, 'W')} asleep`);
}

export async function deriveChannel(subject: Subject): Promise<void> {
  const channel = subject.spec;
  const all = subject.sourcesOf(channel).filter((each) => carries(each, 'frames'));
  const wired = all.filter((each) => !usesIdealLink(subject, each));
  if (wired.length < all.length) subject.note('The ideal link and the round models make no use of a channel.');
  if (wired.length === 0 && all.length > 0) return;
  const macs = wired.length > 0 ? wired.slice(0, MOST_MACS) : [standIn(macElement.type)];
  const samples: SampleMote[] = [];
  for (const mac of macs) samples.push(await sampleMote(subject, { mac, channel }));
  if (new Set(samples.map((each) => rangeOf(each))).size === 1) showRange(subject, samples[0]!);
  else for (const each of samples) showRange(subject, each, `Range of ${labelOf(each.macSpec)}`);
  if (samples[0]!.radio.medium.model.ignoresPower) return;
  if (wired.length === 0) subject.note('No MAC is wired yet, so this assumes a CC2420.');
  if (wired.length > MOST_MACS) subject.note('The forms of the other MACs have their ranges.');
}
