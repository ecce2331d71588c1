import type { Timer } from '../../../kernel/kernel';
import { defineVariant } from '../../../scenario/element';
import { BROADCAST } from '../../core/packet';
import type { Reception } from '../../core/transmission';
import type { Radio } from '../../core/radio';
import { Mac, type MacFactory, type MacGroup } from '../mac/mac';
import { AssumedTiming } from '../mac/assumed-timing';
import { tunableParams } from './tunable-params';
import { fitTunableToRadio, sleepIntervalOf, tunableTimingFault, type FittedConfig } from './tunable-timing';

/** The next frame is handed over after this share of the last one's time, so that the radio leaves no gap. */
const BEACON_PACE = 0.98;
const DATA_PACE = 0.95;
/** How long a radio that never sleeps waits for the data that a beacon announced. */
const WAIT_WITHOUT_CYCLE = 0.5;

/** `waiting` is for the data that follows a neighbour's beacons. */
type State = 'idle' | 'contending' | 'sending' | 'waiting';

/** CSMA without acknowledgements. With a duty cycle, a train of beacons wakes the neighbours before each packet. */
export class TunableMac extends Mac {
  /** Packets sent straight after another, with no beacons of their own. A duty-cycled listener is asleep by then. */
  sentInBursts = 0;

  private state: State = 'idle';
  private tries = 0;
  private wasSent = false;
  private busyCcas = 0;
  private beaconsLeft = 0;
  /** Bytes of the latest data frame that it sent. */
  private dataSize = 0;
  private readonly timing: AssumedTiming;
  private readonly timers: Record<'sleep' | 'listen' | 'attempt' | 'sense' | 'send', Timer>;

  constructor(
    radio: Radio,
    group: MacGroup,
    readonly config: FittedConfig,
  ) {
    super(radio, group, config);
    this.timing = new AssumedTiming(radio, config);
    radio.promiscuous = true;
    this.timers = {
      sleep: this.timer(() => this.sleep()),
      listen: this.timer(() => this.listen()),
      attempt: this.timer(() => this.attempt()),
      sense: this.timer(() => this.sense()),
      send: this.timer(() => this.sendNext()),
    };
  }

  override timingFault(): string | undefined {
    return this.isCycling ? tunableTimingFault(this.config, this.radio, this.dataSize) : undefined;
  }

  protected override onStart(): void {
    this.state = 'idle';
    this.busyCcas = 0;
    this.listen();
  }

  protected override onOffered(wasQueued: boolean): void {
    this.tally('Received from App');
    if (!wasQueued) this.tally('Overflown');
    else if (this.queue.length === 1) this.takeNext();
  }

  protected serveQueue(): void {
    if (this.state !== 'idle' || !this.queue.first || this.mote.state !== 'awake') return;
    this.stopCycle();
    this.attempt();
  }

  protected override onFrame(reception: Reception): void {
    const { type } = reception.frame;
    if (type === 'beacon') return this.takeBeacon();
    if (type !== 'data') return this.tally('filtered, other MAC');
    this.tally('received data pkts');
    this.passUp(reception);
    if (this.state === 'waiting') this.attempt();
  }

  protected override onOverheard({ frame }: Reception): void {
    this.tally(frame.type === 'data' ? 'filtered, other dest' : 'filtered, other MAC');
  }

  private get isCycling(): boolean {
    return this.config.dutyCycle < 1;
  }

  private get sleepInterval(): number {
    return sleepIntervalOf(this.config);
  }

  private tally(label: string): void {
    this.count('TunableMAC packet breakdown', label);
  }

  private listen(): void {
    this.radio.listen();
    if (this.isCycling) this.timers.sleep.start(this.config.listenInterval);
  }

  private sleep(): void {
    this.radio.sleep();
    this.timers.listen.start(this.sleepInterval);
  }

  private stopCycle(): void {
    this.timers.sleep.cancel();
    this.timers.listen.cancel();
  }

  private takeNext(): void {
    this.tries = this.config.copies;
    this.wasSent = false;
  }

  private endFirst(): void {
    const { wasSent } = this;
    this.takeNext();
    if (wasSent) this.dequeue();
    else this.discard('withheld');
  }

  private attempt(): void {
    const { config, timers, random } = this;
    timers.attempt.cancel();
    this.state = 'contending';
    if (this.queue.first && this.tries <= 0) this.endFirst();
    if (!this.queue.first) {
      this.state = 'idle';
      if (this.isCycling) this.sleep();
    } else if (random.uniform() < config.txProbability) timers.sense.start(random.uniform(0, config.randomOffset));
    else {
      this.tries--;
      timers.attempt.start(config.copyInterval);
    }
  }

  private sense(): void {
    const { persistence } = this.config;
    this.radio.listen();
    const channel = this.radio.cca();
    if (channel === 'busy' && persistence === 0) return this.backOff();
    if (channel !== 'idle' || (persistence > 0 && this.random.uniform() >= persistence))
      return this.timers.sense.start(this.timing.ccaRetryDelay);
    this.busyCcas = 0;
    this.state = 'sending';
    this.beaconsLeft = this.config.beacons;
    this.sendNext();
  }

  private backOff(): void {
    const { backoff, backoffBase, sleepInBackoff } = this.config;
    const count = ++this.busyCcas;
    const longest = {
      constant: backoffBase,
      linear: backoffBase * count,
      exponential: backoffBase * 2 ** (count - 1),
      sleep: this.sleepInterval || backoffBase,
    }[backoff];
    this.timers.sense.start(this.random.uniform(0, longest));
    if (this.isCycling || sleepInBackoff) this.radio.sleep();
  }

  private sendNext(): void {
    const { config, timers, timing } = this;
    if (this.beaconsLeft > 0) {
      this.beaconsLeft--;
      this.tally('sent beacons');
      const hop = this.queue.first?.hop;
      this.transmit(this.controlFrame('beacon', BROADCAST, config.beaconSize), hop && this.optionsOf(hop));
      return timers.send.start(BEACON_PACE * timing.airTime(config.beaconSize));
    }
    const frame = this.queue.first;
    if (!frame) return this.attempt();
    this.tally(this.tries === config.copies ? 'sent data pkts' : 'copies of sent data pkts');
    this.transmit(frame);
    this.wasSent = true;
    this.dataSize = frame.size;
    this.tries--;
    if (!config.sendAll)
      return timers.attempt.start(timing.airTime(frame.size) + (this.tries > 0 ? config.copyInterval : 0));
    if (this.tries <= 0) {
      this.endFirst();
      if (this.queue.first) this.sentInBursts++;
    }
    timers.send.start(DATA_PACE * timing.airTime(frame.size));
  }

  private takeBeacon(): void {
    this.tally('received beacons');
    if (this.state === 'sending') return this.tally('received beacons, ignored');
    this.state = 'waiting';
    this.stopCycle();
    this.timers.sense.cancel();
    // The radio may have been sent to sleep while the beacon was on its way up.
    this.radio.listen();
    this.timers.attempt.start(this.isCycling ? this.config.dataWait : WAIT_WITHOUT_CYCLE);
  }
}

export const tunable = defineVariant({
  name: 'tunable',
  label: 'TunableMAC (CSMA, duty cycle)',
  help: 'CSMA without acknowledgements. With a duty cycle the radio sleeps, and a train of beacons wakes the neighbours.',
  params: tunableParams,
  create(config, { spec }): MacFactory {
    let fitted: FittedConfig | undefined;
    return (radio, group) => new TunableMac(radio, group, (fitted ??= fitTunableToRadio(config, radio, spec.params)));
  },
});
