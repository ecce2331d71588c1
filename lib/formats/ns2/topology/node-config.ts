import type { RawValues } from '../../../scenario/params';
import { atLeast, nativeOf, SIZE } from '../session/bindings';
import { timeText } from '../session/scenario-builder';
import { readBoolean, readReal } from '../numbers/conversions';
import type { Session } from '../session/session';
import { TclError, type TclObject } from '../tcl';
import type { TraceLayers } from '../trace/radio-events';
import { Topography } from './field';
import { accessParams, createPart, signalParams, type Part } from './parts';

const AMOUNT = atLeast(0, readReal);
const PROTOCOLS = ['AODV', 'DSDV', 'DSR', 'DumbAgent'];
const QUEUES = ['Queue/DropTail/PriQueue', 'Queue/DropTail', 'CMUPriQueue'];
const DRAWS = { txPower: 'txDraw', rxPower: 'rxDraw', idlePower: 'idleDraw', sleepPower: 'sleepDraw' };

const OPTIONS = new Set(
  `addressType adhocRouting llType macType ifqType ifqLen antType propType propInstance phyType channel channelType
  topoInstance wiredRouting mobileIP energyModel initialEnergy txPower rxPower idlePower sleepPower sleepTime
  transitionPower transitionTime agentTrace routerTrace macTrace movementTrace sensorNode`.split(/\s+/),
);

/** The options of `$ns node-config`, which hold for the nodes made after it. */
export class NodeConfig {
  private readonly options = new Map<string, string>();
  private ownChannel: TclObject | undefined;

  constructor(private readonly ns: Session) {}

  get isWireless(): boolean {
    return this.get('adhocRouting') !== '';
  }

  get channel(): TclObject {
    const { objects } = this.ns.interp;
    const given = this.get('channel') || (this.ownChannel ??= objects.create(this.need('channelType'))).name;
    return objects.get(given, 'Channel/WirelessChannel');
  }

  set(args: readonly string[]): void {
    for (let index = 0; index < args.length; index += 2) {
      const [option = '', value = ''] = args.slice(index, index + 2);
      const name = option.slice(1);
      if (!option.startsWith('-'))
        throw new TclError(`node-config expected an option such as -macType, but got "${option}"`);
      if (OPTIONS.has(name)) this.options.set(name, value);
      else if (value !== '' && value !== 'OFF') this.ns.warn(`the option ${option} has no effect`, 'ignored-setting');
    }
    this.checkChoice('adhocRouting', PROTOCOLS);
    this.checkChoice('ifqType', QUEUES);
    this.checkChoice('energyModel', ['EnergyModel', 'EnergyModel/Battery']);
  }

  get(name: string): string {
    return this.options.get(name) ?? '';
  }

  need(name: string): string {
    if (this.get(name) === '') throw new TclError(`a wireless node needs -${name} in node-config`);
    return this.get(name);
  }

  isOn(name: string): boolean {
    return this.get(name) === 'ON';
  }

  private checkChoice(name: string, choices: readonly string[]): void {
    if (!['', ...choices].includes(this.get(name)))
      throw new TclError(`unknown -${name} "${this.get(name)}"`, `Supported: ${choices.join(', ')}`);
  }
}

/** The parameters of the elements under one wireless node. */
export interface RadioStack {
  readonly routing: RawValues | undefined;
  readonly mac: RawValues;
  readonly radio: RawValues;
  readonly channel: { readonly name: string; readonly model: string };
  readonly joules: number | undefined;
}

function queueParams(ns: Session, config: NodeConfig): RawValues {
  const type = config.need('ifqType');
  if (type === 'CMUPriQueue' || config.get('adhocRouting') === 'DSR') return { queue: 50, queueOrder: 'classes' };
  const prefersRouting = readBoolean(ns.interp.objects.get(type).get('Prefer_Routing_Protocols') ?? '0');
  return { queue: SIZE(config.get('ifqLen') || '50', '-ifqLen'), queueOrder: prefersRouting ? 'priority' : 'fifo' };
}

/** What `node-config` gave one wireless node. */
export class NsRadio {
  readonly parts: Readonly<Record<'ll' | 'mac' | 'netif' | 'antenna', Part>>;
  readonly area: Topography;
  readonly traced: TraceLayers;
  readonly hasMobileIp: boolean;
  readonly joules: number | undefined;
  /** The packed address of its base station or home agent, or -1. */
  station = -1;
  movesAtRandom = false;
  /** A node class that brings layers of its own replaces this. */
  adaptStack = (stack: RadioStack): RadioStack => stack;

  private readonly protocol: string;
  private readonly dsdv: Part | undefined;
  private readonly queue: RawValues;
  private readonly draws: Record<string, string> = {};
  private readonly channel: RadioStack['channel'];

  constructor(ns: Session, config: NodeConfig) {
    const { objects } = ns.interp;
    this.protocol = config.get('adhocRouting');
    this.parts = {
      ll: createPart(ns, config.need('llType'), 'LL'),
      mac: createPart(ns, config.need('macType'), 'Mac'),
      netif: createPart(ns, config.need('phyType'), 'Phy'),
      antenna: createPart(ns, config.need('antType'), 'Antenna'),
    };
    this.dsdv = this.protocol === 'DSDV' ? createPart(ns, 'Agent/DSDV', 'Agent/DSDV') : undefined;
    this.area = nativeOf(ns, config.need('topoInstance'), 'Topography', Topography);
    this.queue = queueParams(ns, config);
    const propagation = objects.get(
      config.get('propInstance') || objects.create(config.need('propType')).name,
      'Propagation',
    );
    const model = propagation.isA('Propagation/FreeSpace') ? 'free-space' : 'two-ray';
    this.channel = { name: config.channel.name, model };
    this.traced = {
      AGT: config.isOn('agentTrace'),
      RTR: config.isOn('routerTrace'),
      MAC: config.isOn('macTrace'),
    };
    if (this.parts.mac.object.isA('Mac/Sensor') && !config.isOn('sensorNode'))
      throw new TclError('Mac/Sensor needs -sensorNode ON');
    this.hasMobileIp = config.isOn('mobileIP');
    if (this.hasMobileIp && !this.dsdv) throw new TclError('-mobileIP needs -adhocRouting DSDV');
    if (config.get('energyModel') === '') {
      // As in ns-2, nothing is metered, which spares work at every listener of every frame. A flow keeps the preset's draws.
      if (!ns.options.isImport) for (const draw of Object.values(DRAWS)) this.draws[draw] = '0 W';
      return;
    }
    this.joules = AMOUNT(config.need('initialEnergy'), '-initialEnergy');
    for (const [option, draw] of Object.entries(DRAWS))
      if (config.get(option) !== '') this.draws[draw] = `${AMOUNT(config.get(option), `-${option}`)} W`;
  }

  stack(): RadioStack {
    const { parts, protocol, dsdv, channel, joules } = this;
    const access = accessParams(parts.mac);
    const routing = {
      protocol: protocol.toLowerCase(),
      updateInterval: dsdv?.text('perup_', timeText),
      linkFeedback: dsdv?.ifChanged('use_mac_', true),
      mobileIp: this.hasMobileIp || undefined,
    };
    return this.adaptStack({
      routing: protocol === 'DumbAgent' ? undefined : routing,
      mac: { ...access.mac, ...this.queue, linkDelay: timeText(parts.ll.get('delay_')) },
      radio: { ...access.radio, ...signalParams(parts.netif, parts.antenna), ...this.draws },
      channel,
      joules,
    });
  }
}
