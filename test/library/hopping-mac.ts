// A MAC from outside the pack: it imports nothing but the two public entry points.
import { extendCatalogue, ScenarioBuilder } from '../../lib';
import { defineVariant, linkParams, Mac, param, type MacFactory } from '../../lib/models';

export const DWELL = 0.5;
export const POWERS = [0, -5, -10];

/** All motes change channel together after each dwell time, in which each sends one frame at most, at a random instant. */
class HoppingMac extends Mac {
  private hops = 0;
  private readonly hopTimer = this.timer(() => this.hop());
  private readonly sendTimer = this.timer(() => this.sendFirst());

  constructor(
    radio,
    group,
    private readonly config,
  ) {
    super(radio, group, config);
  }

  protected override onStart() {
    this.hop();
  }

  protected serveQueue() {}

  private hop() {
    this.radio.tune(11 + ((7 * this.hops++) % this.config.channels));
    this.hopTimer.start(DWELL);
    if (this.queue.first) this.sendTimer.start(this.random.uniform(0, DWELL - 0.01));
  }

  private sendFirst() {
    const frame = this.queue.first!;
    this.transmit(frame, { power: POWERS[frame.sequence % POWERS.length] });
    this.dequeue();
  }
}

const hopping = defineVariant({
  name: 'hopping',
  label: 'Hopping',
  help: 'Each frame has another channel and another power.',
  params: {
    ...linkParams(),
    channels: param.number({ label: 'Channels', help: 'To hop over.', quantity: 'count', default: '16', max: '16' }),
  },
  create:
    (config): MacFactory =>
    (radio, group) =>
      new HoppingMac(radio, group, config),
});

/** Motes on a grid, each of which broadcasts a reading once a second. */
export function hoppingField({ count, channels, duration, spacing = 20, sigma = 4 }) {
  const builder = new ScenarioBuilder({ duration }, extendCatalogue({ macs: [hopping] }));
  const motes = { count, placement: 'grid', spacing, reporting: 'continuous', destination: 'broadcast' } as const;
  builder
    .add('wsn-generator', 'source', { interval: 1 })
    .to(builder.add('wsn-node', 'motes', motes))
    .to(builder.add('wsn-mac', 'mac', { protocol: 'hopping', channels }))
    .to(builder.add('wsn-channel', 'air', { model: 'shadowing', sigma }));
  return builder.build();
}
