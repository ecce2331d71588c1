import { defineVariant } from '../../scenario/element';
import { param } from '../../scenario/params';
import type { Hop } from '../core/layers';
import type { Frame, Reception, Transmission } from '../phy/frame';
import type { Radio } from '../phy/radio';
import { CommandMac, maxFrameParam, type CommandConfig } from './mac/command-mac';
import { linkParams, sleepsParam } from './mac/link-layer';
import { Mac, type MacFactory, type MacGroup } from './mac/mac';

class BypassMac extends Mac {
  constructor(
    radio: Radio,
    group: MacGroup,
    private readonly config: CommandConfig,
  ) {
    super(radio, group, config, config.maxFrame ?? Infinity);
  }

  protected override frameFor(hop: Hop, sequence: number): Frame {
    return super.frameFor(hop, sequence, this.config.overhead);
  }

  protected serveQueue(): void {
    const frame = this.queue.first;
    if (!frame) return this.dozeIfIdle();
    const wait = this.rouse();
    if (this.radio.state === 'listening') this.radio.transmit(frame, wait);
  }

  protected wantsAck(): boolean {
    return false;
  }

  protected onSent(transmission: Transmission): void {
    this.finishUnconfirmed(transmission);
    this.serveQueue();
  }

  protected onFrame(reception: Reception): void {
    if (reception.frame.type === 'data') this.passUp(reception);
  }
}

/** Holds nothing itself: each frame goes straight into the radio's buffer. */
class CommandedBypassMac extends CommandMac {
  protected serveQueue(): void {
    while (this.queue.first) {
      this.transmit(this.queue.first);
      this.dismiss();
    }
  }

  protected wantsAck(): boolean {
    return false;
  }

  protected onFrame(reception: Reception): void {
    if (reception.frame.type === 'data') this.passUp(reception);
  }
}

export const bypass = defineVariant({
  name: 'bypass',
  label: 'Bypass',
  help: 'Sends at once: no carrier sense, no acknowledgement and no limit on size.',
  params: {
    ...linkParams('plain'),
    overhead: param.optionalNumber({
      label: 'Overhead',
      help: 'The header and checksum of a frame.',
      quantity: 'size',
      min: '0 B',
      max: '65535 B',
      blank: 'as in 802.15.4',
      advanced: true,
    }),
    maxFrame: maxFrameParam,
    transitions: param.flag({
      label: 'Radio transitions',
      help: "Frames wait in the radio's buffer, and each change between RX and TX takes its time and energy.",
      default: false,
      advanced: true,
    }),
    sleeps: { ...sleepsParam, when: { ...sleepsParam.when, transitions: ['false'] } },
  },
  create:
    (config): MacFactory =>
    (radio, group) =>
      config.transitions ? new CommandedBypassMac(radio, group, config) : new BypassMac(radio, group, config),
});
