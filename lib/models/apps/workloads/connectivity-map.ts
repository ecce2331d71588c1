import type { OutputSheet } from '../../../observe/outputs';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import { readValues } from '../../../scenario/read-params';
import { simElement } from '../../../scenario/settings';
import type { Simulation } from '../../../scenario/simulation';
import { formatValue } from '../../../scenario/units';
import type { Mote } from '../../core/mote';
import { Network } from '../../core/network';
import { BROADCAST, type Packet } from '../../core/packet';
import { BaseApplication, intervalParam, sizeParam, type AppFactory, type AppHost } from './base-application';

const params = {
  packets: param.number({
    label: 'Packets',
    help: 'That each mote broadcasts in its turn.',
    quantity: 'count',
    default: '100',
    min: '1',
  }),
  interval: intervalParam('Send every', 'A turn lasts this long for each packet.', '100 ms'),
  size: sizeParam('32 B'),
};

/** The motes take turns in the order of their addresses. */
class SendingOrder {
  readonly turnOf: ReadonlyMap<Mote, number>;
  readonly duration: number;

  constructor(simulation: Simulation) {
    const motes = simulation.shared(Network).motes.toSorted((a, b) => a.address - b.address);
    this.turnOf = new Map(motes.map((mote, turn) => [mote, turn]));
    this.duration = readValues(simElement, simulation.scenario.settings.params).duration ?? Infinity;
  }
}

class ConnectivityMap extends BaseApplication<Values<typeof params>> {
  private sent = 0;
  private readonly wait: number;
  private readonly heard = new Map<number, number>();
  private readonly sendTimer = this.timer(() => {
    if (++this.sent < this.config.packets) this.sendTimer.start(this.config.interval);
    this.send(BROADCAST, this.config.size, undefined);
  });

  constructor(mote: Mote, host: AppHost, config: Values<typeof params>) {
    super(mote, host, config);
    const turns = host.context.simulation.shared(SendingOrder);
    const length = config.packets * config.interval;
    this.wait = turns.turnOf.get(mote)! * length;
    if (turns.turnOf.size * length > turns.duration)
      host.context.warn(
        `the run ends before every mote has had its turn, which takes ${formatValue(turns.turnOf.size * length, 's')}`,
        'run-too-short',
      );
  }

  start(): void {
    if (this.sent < this.config.packets) this.sendTimer.start(this.sent === 0 ? this.wait : 0);
  }

  outputs(sheet: OutputSheet): void {
    for (const [source, count] of this.heard) sheet.value('application', 'Packets received', 'Success', count, source);
  }

  protected handle(_content: unknown, { source }: Packet): void {
    const count = (this.heard.get(source) ?? 0) + 1;
    this.heard.set(source, count);
    this.publish('heard', count, source);
  }
}

export const connectivity = defineVariant({
  name: 'connectivity',
  label: 'Connectivity map',
  help: 'The motes broadcast in turn, and each counts what it hears from whom.',
  params,
  create:
    (config): AppFactory =>
    (mote, host) =>
      new ConnectivityMap(mote, host, config),
});
