import { InputError } from '../kernel/errors';

export const MAX_PAYLOAD_BYTES = 50e6;

/** The length of text or a Buffer, which takes no work to find; 0 for anything else. */
export function sizeOfPlain(payload: unknown): number {
  return typeof payload === 'string' || payload instanceof Uint8Array ? payload.length : 0;
}

export function checkPayloadSize(bytes: number): void {
  if (bytes > MAX_PAYLOAD_BYTES) throw new InputError(`msg.payload is larger than ${MAX_PAYLOAD_BYTES / 1e6} MB`);
}

function textOf(payload: unknown): string {
  try {
    return typeof payload === 'string' ? payload : (JSON.stringify(payload) ?? '');
  } catch {
    throw new InputError('msg.payload cannot be sent: it must be text, a Buffer, or a value that JSON can hold');
  }
}

/** A msg's payload as it goes over a wire: a Buffer as it is, text as UTF-8, anything else as JSON. */
export function payloadBytes(payload: unknown): Uint8Array {
  if (payload instanceof Uint8Array) return payload;
  const text = textOf(payload);
  checkPayloadSize(text.length);
  return Buffer.from(text);
}
