import type { Owner } from '../../../kernel/errors';
import type { ElementContext } from '../../../scenario/element';
import { Mote } from '../../core/mote';
import { Network } from '../../core/network';
import { NOBODY } from '../../core/packet';
import type { Position } from '../../core/position';
import type { RadioListener } from '../../core/radio';
import { isSameMode, type Mode, type Reception, type Transmission } from '../../core/transmission';
import type { HalfDuplexRadio } from '../../phy/radio/radio';
import { RadioFactory, type RadioChoice } from '../../phy/radio/radio-factory';
import { BEST_LINK_QUALITY, type TapFilter } from './tap';

/** No frame is ever addressed to it. */
const SNIFFER_ADDRESS = NOBODY + 1;
const NO_POWER = {
  startDelay: 0,
  startSpread: 0,
  clockDrift: 0,
  baselinePower: 0,
  sleepPower: 0,
  sensingPower: 0,
  processingPower: 0,
  instructionsPerSecond: 1,
};

export type SnifferSite = Position & RadioChoice;

/** A radio on the medium whose mote is not in the network, so no route or account knows it. */
export class SnifferRadio {
  mode: Mode;

  private constructor(
    readonly radio: HalfDuplexRadio,
    private readonly factory: RadioFactory,
    private readonly hasOwnSettings: boolean,
  ) {
    this.mode = radio.mode;
  }

  static async create(site: SnifferSite, context: ElementContext): Promise<SnifferRadio> {
    const { owner, simulation, spec } = context;
    const { x, y, z } = site;
    const kind = { ...NO_POWER, owner, name: spec.name, role: 'router' } as const;
    const mote = new Mote(simulation.shared(Network), kind, { address: SNIFFER_ADDRESS }, { x, y, z });
    const factory = await RadioFactory.read(context, site);
    return new SnifferRadio(factory.create(mote), factory, site.radio !== '');
  }

  /** Takes the carrier that the motes have under its channel's number and, with no radio chosen, their modulation. */
  start(): void {
    const { radio } = this;
    const peers = radio.medium.moteRadios
      .map(({ settings }) => settings)
      .filter(({ channel }) => channel.number === radio.channel.number);
    const peer = peers.find(({ channel }) => channel.frequency === radio.channel.frequency) ?? peers[0];
    if (peer) radio.tune(peer.channel);
    if (this.hasOwnSettings) return this.factory.warnOfOtherModes();
    if (peer && !peers.some(({ mode }) => isSameMode(mode, radio.mode)))
      this.mode = { ...radio.mode, modulation: peer.mode.modulation };
    radio.listenFor([this.mode]);
  }
}

/** Captures what its radio receives: path loss, collisions and bit errors all apply. */
export class PlacedSniffer implements RadioListener, TapFilter {
  private last: Reception | undefined;

  constructor(
    private readonly radio: HalfDuplexRadio,
    readonly owner: Owner,
  ) {
    radio.attach(this, 'instant');
    radio.promiscuous = true;
    radio.switchOn();
  }

  get channel(): number {
    return this.radio.channel.number;
  }

  onReceive(reception: Reception): void {
    this.last = reception;
  }

  onTransmitEnd(): void {}

  linkQuality(transmission: Transmission): number | undefined {
    if (this.last?.transmission !== transmission) return undefined;
    return Math.round(BEST_LINK_QUALITY * this.radio.linkQuality(this.last.power));
  }
}
