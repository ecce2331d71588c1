import { InputError } from '../../../kernel/errors';
import { createVariant, defineElement, type ElementContext, type Message } from '../../../scenario/element';
import type { Values } from '../../../scenario/params';
import { payloadBytes } from '../../../scenario/payload';
import { readValues } from '../../../scenario/read-params';
import { formatValue } from '../../../scenario/units';
import { checkMotes, moteListParam, selectMotes } from '../../core/addressing';
import { PartTemplate } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { NOBODY } from '../../core/packet';
import { parseLinkAddress } from './command-line';
import { MoteRelay, serviceTime, type RelayGroup } from './mote-relay';
import { profiles } from './profiles';
import { relayCommands, relayParams } from './relay-params';

const MAX_SERIAL_BYTES = 65_536;

const CONSOLE = 1;
const TYPICAL_PAYLOAD = 100;

type TransferArguments = Values<typeof relayCommands.transfer.params>;

function bytesToTransfer({ length }: TransferArguments, { payload }: Message): Buffer {
  if (length !== undefined)
    return Buffer.alloc(
      length,
      Uint8Array.from({ length: 256 }, (_, index) => index),
    );
  // Any other object holds the command's arguments.
  if ((typeof payload === 'string' || payload instanceof Uint8Array) && payload.length > 0)
    return Buffer.from(payloadBytes(payload));
  throw new InputError('transfer: give a length, or text or a Buffer in msg.payload');
}

function transfer(relay: MoteRelay, bytes: Buffer, { size, gap }: TransferArguments, context: ElementContext): void {
  const { mote } = relay;
  const flow = mote.network.flow(`${mote.kind.name}, transfers`);
  let offset = 0;
  const timer = context.timer(() => {
    mote.sendFrame(flow, bytes.subarray(offset, (offset += size)), relay.link);
    if (offset < bytes.length && mote.state !== 'dead') timer.start(gap);
  });
  timer.start(0);
}

export const moteRelayElement = defineElement({
  type: 'wsn-mote-relay',
  label: 'store and forward',
  labelledBy: 'profile',
  summary: 'Makes each mote it is wired to a relay with one next hop, set by /@ commands.',
  params: relayParams,
  variants: { selector: 'profile', list: profiles },
  input: { label: 'serial line, commands', accepts: ['messages'] },
  outputs: [
    { label: 'to a node', carries: 'part' },
    { label: 'console', carries: 'messages' },
  ],
  commands: relayCommands,
  create(config, context) {
    const platform = createVariant(profiles, config.profile, config, context);
    const defaultHop = parseLinkAddress(config.nextHop)!;
    if (typeof defaultHop === 'bigint' && !platform.hasExtendedAddresses)
      throw new InputError('nextHop: this profile has 16-bit addresses only; give 4 digits');
    const relays = new Map<Mote, MoteRelay>();
    const group: RelayGroup = {
      config,
      platform,
      defaultHop,
      counts: { relayed: 0, dropped: 0, failed: 0 },
      print: ({ address }, text) =>
        context.emit(CONSOLE, () => ({
          topic: `wsn/${address}/console`,
          payload: text,
          wsn: { time: context.kernel.now, source: address, kind: 'console' },
        })),
    };

    function fit(mote: Mote): void {
      if (mote.findApplication(MoteRelay))
        throw new InputError('a mote runs one relay: remove the wire from the other wsn-mote-relay');
      const relay = new MoteRelay(mote, group, context);
      relays.set(mote, relay);
      mote.addApplication(relay);
    }

    function select(list: string): MoteRelay[] {
      if (relays.size === 0) throw new InputError('it has no motes: wire output 1 to a wsn-node');
      return selectMotes([...relays.keys()], list).map((mote) => relays.get(mote)!);
    }

    return {
      offers: [new PartTemplate(fit)],
      start() {
        relays.forEach((relay) => relay.watchRadios());
        const [mote] = relays.keys();
        if (config.nextHop !== relayParams.nextHop.default && mote?.network.resolve(defaultHop) === NOBODY)
          context.warn(`nextHop: no mote has the address ${config.nextHop}, which is read as hexadecimal`, 'not-wired');
      },
      receive(message) {
        const bytes = payloadBytes(message.payload);
        if (bytes.length > MAX_SERIAL_BYTES)
          throw new InputError(
            `msg.payload has ${bytes.length} bytes; a serial port takes at most ${MAX_SERIAL_BYTES} at once`,
          );
        for (const { mote, serial } of select(readValues({ params: { mote: moteListParam } }, message).mote))
          if (mote.state === 'awake') serial.push(bytes);
          else context.warn(`mote ${mote.address} is ${mote.state}, so its serial input was lost`);
      },
      checkCommand: (_name, args) => checkMotes([...relays.keys()], args),
      commands: {
        transfer(args, message) {
          if (args.size > platform.maxPayload)
            throw new InputError(`transfer: size: an XBee takes at most ${platform.maxPayload} bytes`);
          transfer(select(args.mote)[0]!, bytesToTransfer(args, message), args, context);
        },
      },
      status() {
        if (relays.size === 0) return { level: 'idle', text: 'not wired to a node' };
        const { relayed, dropped, failed } = group.counts;
        const text = `${relayed} relayed, ${dropped} dropped, ${failed} failed`;
        return { level: dropped + failed > 0 ? 'warning' : relayed > 0 ? 'ok' : 'idle', text };
      },
      describe() {
        const time = formatValue(serviceTime(group, TYPICAL_PAYLOAD, false, false), 's');
        return [
          `${time} to relay ${TYPICAL_PAYLOAD} bytes, and then the MAC's time; a profile's times are lower bounds`,
        ];
      },
    };
  },
});
