import { InputError } from '../../kernel/errors';
import { Fifo } from '../../kernel/fifo';
import { defineElement } from '../../scenario/element';
import { param } from '../../scenario/params';
import { payloadBytes } from '../../scenario/payload';
import { frameBits, framingParams, MAX_TEXT_BYTES } from './framing';
import { opticalShapes } from './shapes';
import { BRIGHT, DARK, StreamOutput } from './stream';

const MAX_WAITING = 1000;
/** Idle bits after the switch has read its last one. */
const GAP_BITS = 2;

function checked(bytes: Uint8Array): Uint8Array {
  if (bytes.length > MAX_TEXT_BYTES)
    throw new InputError(`the text has ${bytes.length} bytes, and a frame holds ${MAX_TEXT_BYTES}`);
  return bytes;
}

/** A frame, and the idle light for which the switch still reads. */
export function bitsOfText(bytes: Uint8Array, messageLength: number): boolean[] {
  const idle = 8 * Math.max(0, messageLength - bytes.length - 1) + GAP_BITS;
  return [...frameBits(bytes), ...Array<boolean>(idle).fill(true)];
}

export const opticalSourceElement = defineElement({
  type: 'wsn-optical-source',
  label: 'light source',
  summary: 'An LED that stays lit, and blinks out text bit by bit.',
  params: {
    sendAtStart: param.flag({
      label: 'Send at the start',
      help: 'Sends the message once, as the firmware does.',
      default: true,
    }),
    message: param.text({
      label: 'Message',
      help: 'The text to send.',
      default: 'Red Sox',
      verbatim: true,
      when: { sendAtStart: ['true'] },
    }),
    startAt: param.number({
      label: 'Send at',
      help: 'The time of its first edge.',
      quantity: 'time',
      default: '2.1 s',
      min: '0 s',
      when: { sendAtStart: ['true'] },
    }),
    ...framingParams,
  },
  input: { label: 'text to send', accepts: ['messages'] },
  outputs: [{ label: 'light', carries: 'stream' }],
  commands: {},
  create({ sendAtStart, message, startAt, bitTime, messageLength }, context) {
    const output = new StreamOutput(context, 0);
    const waiting = new Fifo<Uint8Array>();
    const first = checked(Buffer.from(message));
    let bits: boolean[] = [];
    let next = 0;
    let sent = 0;

    /** One event for each run of equal bits. */
    const timer = context.timer(() => {
      if (next === bits.length) {
        const bytes = waiting.shift();
        if (!bytes) return;
        bits = bitsOfText(bytes, messageLength);
        next = 0;
        sent++;
      }
      const from = next;
      while (bits[next] === bits[from]) next++;
      timer.start((next - from) * bitTime);
      output.shine(bits[from] ? BRIGHT : DARK);
    });

    function send(bytes: Uint8Array): void {
      if (waiting.length >= MAX_WAITING)
        throw new InputError(`the text was not taken: ${MAX_WAITING} are already waiting to be sent`);
      waiting.push(bytes);
      if (!timer.running) timer.start(0);
    }

    return {
      offers: [output],
      link: () => output.shine(BRIGHT),
      start() {
        if (sendAtStart) context.timer(() => send(first)).startAt(startAt);
      },
      receive: ({ payload }) => send(checked(payloadBytes(payload))),
      shapes: (request) => opticalShapes(context, request, 'accent'),
      status() {
        if (!timer.running) return { level: 'ok', text: `idle, ${sent} sent` };
        return { level: 'busy', text: `sending${waiting.length > 0 ? `, ${waiting.length} waiting` : ''}` };
      },
    };
  },
});
