import type { Owner } from '../../kernel/errors';
import { groupBy } from '../../kernel/group-by';
import type { OutputSheet } from '../../observe/outputs';
import type { Reading } from '../apps/sensing/readings';
import { Report, Reporter } from '../apps/sensing/reporter';
import type { Application, FrameOptions } from '../core/layers';
import type { Mote } from '../core/mote';
import { BROADCAST, type Packet } from '../core/packet';
import { refuse } from '../core/refuse';
import type * as api from './api';
import { HeldPackets, isAtHopLimit } from './held-packets';
import { Instance, type Script } from './instance';
import { FRAME_OPTIONS, frameOptions, radiosOf } from './script-radio';
import { ShownPacket } from './shown';
import { byteCount, datagramOf, destination, moteAt, optionsIn } from './values';

const SEND_OPTIONS = ['via', 'priority', ...FRAME_OPTIONS];

/** A script's `SendOptions`, checked. */
interface Sending {
  readonly via: number | undefined;
  readonly priority: number;
  readonly frame: FrameOptions | undefined;
}

export class ScriptApplication implements Application {
  readonly owner: Owner;

  private readonly instance: Instance;
  private readonly packets: HeldPackets;
  private readonly app: api.Application;
  /** The readings that the script was handed, and has not yet reported. */
  private readonly unreported = new WeakMap<api.Reading, Reading>();

  constructor(
    private readonly script: Script,
    private readonly mote: Mote,
  ) {
    this.owner = script.context.owner;
    this.instance = new Instance(script, mote, ['receive', 'reading', 'relay']);
    this.instance.onReading = (reading) => this.takeReading(reading);
    this.packets = new HeldPackets(this.instance, 'app');
    this.app = this.createApp();
    Reporter.of(mote).hasScript = true;
  }

  start(): void {
    this.instance.start(this.app);
  }

  stop(state: 'asleep' | 'dead'): void {
    this.instance.stop(state);
    this.packets.stop(state);
  }

  outputs(sheet: OutputSheet): void {
    this.instance.outputs(sheet);
  }

  receive(packet: Packet): void {
    if (this.instance.handles('receive')) this.instance.fire('receive', new ShownPacket(packet));
  }

  relay(parts: readonly Packet[], { source, size, body }: Packet): boolean {
    if (!this.instance.handles('relay')) return false;
    const { address, network } = this.mote;
    for (const some of groupBy(parts, (part) => part.destination).values()) {
      // One that was only wrapped for its way here shares its body with the wrapping.
      const isPlain = some.length === 1 && some[0]!.body === body;
      const packet = isPlain ? some[0]! : network.ledger.fuse(address, some, { size, body });
      this.packets.offer('relay', packet, 'discarded', { from: source });
    }
    return true;
  }

  private takeReading(reading: Reading): boolean {
    if (!this.instance.handles('reading')) return false;
    const shown = { kind: reading.kind, value: reading.value, time: reading.time };
    this.unreported.set(shown, reading);
    return this.instance.fire('reading', shown);
  }

  /** Each reading is reported once, so that no more can be delivered than were taken. */
  private reportOf(given: api.Reading | readonly api.Reading[]): Report {
    const list = [given].flat();
    if (list.length === 0) refuse('the readings', 'one or more', given);
    if (new Set(list).size < list.length) throw new Error('a reading is twice in the report');
    const expected = "one that the 'reading' handler was given, and that is not yet reported";
    return new Report(list.map((shown) => this.unreported.get(shown) ?? refuse('a reading', expected, shown)));
  }

  private sendingOf(given: api.SendOptions | undefined): Sending {
    const options = optionsIn(given, SEND_OPTIONS);
    const { via, priority = 0 } = options;
    if (!Number.isFinite(priority)) refuse('the priority', 'a number', priority);
    const relay = via === undefined ? undefined : moteAt('via', via, this.mote.network);
    return { via: relay?.address, priority, frame: frameOptions(options, this.instance) };
  }

  private send(kind: string, to: api.Destination, size: number, body: object, sending: Sending): void {
    const { mote } = this;
    const flow = mote.network.flow(this.script.context.spec.name || 'script');
    const content = { flow, kind, destination: destination(to, mote.network), size, body, priority: sending.priority };
    if (sending.via !== undefined && content.destination === BROADCAST)
      throw new Error('a broadcast cannot go via a mote');
    if (sending.frame) for (const radio of radiosOf(mote)) radio.setOptions(body, sending.frame);
    if (sending.via === undefined) mote.send(content);
    else this.wrapAndSend(mote.open(content), sending);
  }

  /** To routing it is a new packet from this mote, which ends at the relay if there is one. */
  private wrapAndSend(packet: Packet, { via = packet.destination, priority }: Sending): void {
    const { mote } = this;
    const { size, body } = packet;
    mote.dispatch(mote.network.ledger.fuse(mote.address, [packet], { size, body, destination: via, priority }));
  }

  private createApp(): api.Application {
    const { instance, packets, mote } = this;
    return {
      on: instance.on,
      send: (to, data: unknown, size, options) => {
        if (!instance.mayAct()) return;
        const body = datagramOf(data, size);
        this.send('data', to, body.bytes.length, body, this.sendingOf(options));
      },
      report: (to, readings, size, options) => {
        if (!instance.mayAct()) return;
        const body = this.reportOf(readings);
        const bytes = byteCount('the size', size ?? Reporter.of(mote).sizeOf(body.readings.length));
        const sending = this.sendingOf(options);
        destination(to, mote.network);
        for (const shown of [readings].flat()) this.unreported.delete(shown);
        this.send('report', to, bytes, body, sending);
      },
      forward: (shown, options) => {
        const sending = this.sendingOf(options);
        const held = packets.use(shown);
        if (!held) return;
        const { packet } = held;
        held.isKept = false;
        if (isAtHopLimit(packet)) return void (held.reason = 'hop-limit');
        held.isPassedOn = true;
        for (const radio of radiosOf(mote)) radio.setOptions(packet.body, sending.frame);
        mote.network.ledger.fork(packet, 2);
        this.wrapAndSend(packet, sending);
      },
      keep: packets.keep,
      drop: packets.drop,
      fuse: packets.fuse,
    };
  }
}
