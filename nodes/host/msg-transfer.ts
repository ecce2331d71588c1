import { serialize } from 'node:v8';
import type { Message } from '../../lib/scenario/element';
import { payloadBytes } from '../../lib/scenario/payload';

const MAX_KEPT = 10_000;

function canBeCopied(value: unknown): boolean {
  try {
    serialize(value);
    return true;
  } catch {
    return false;
  }
}

/**
 * Makes bytes of the msgs for a simulation's thread. What cannot be copied, such as the response of an http in node,
 * stays here, and joins its msg again if a relay, a splitter or a switch hands that on.
 */
export class MsgTransfer {
  private readonly kept = new Map<unknown, Message>();

  pack(message: Message): Uint8Array {
    try {
      return serialize(message);
    } catch {
      return serialize(this.copiable(message));
    }
  }

  restore(message: Message): Message {
    const kept = this.kept.get(message['_msgid']);
    return kept ? { ...message, ...kept } : message;
  }

  private copiable(message: Message): Message {
    const kept = Object.fromEntries(Object.entries(message).filter(([, value]) => !canBeCopied(value)));
    const rest = Object.fromEntries(Object.entries(message).filter(([name]) => !Object.hasOwn(kept, name)));
    if (message['_msgid'] !== undefined) this.kept.set(message['_msgid'], kept);
    if (this.kept.size > MAX_KEPT) this.kept.delete(this.kept.keys().next().value);
    // Models send a payload as JSON, which has no place for functions either.
    const json = 'payload' in kept ? String(payloadBytes(message.payload)) : '';
    return json === '' ? rest : { ...rest, payload: JSON.parse(json) };
  }
}
