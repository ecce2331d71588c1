import { decodeFrame, FrameError, type DecodedFrame, type Endpoint } from '../../../codecs/ieee802154';
import { pcapHeader, pcapRecord } from '../../../codecs/pcap';
import { snifferText } from '../../../codecs/sniffer-text';
import type { Message } from '../../../scenario/element';
import type { HeardFrame } from './tap';

export const MESSAGE_FORMATS = {
  text: 'Text, as a TinyOS sniffer',
  pcap: 'pcap stream',
  frame: "The frame's bytes",
} as const;
type Format = keyof typeof MESSAGE_FORMATS;

/** The frame's fields, or why it has none. */
export function readFrame(bytes: Uint8Array): DecodedFrame | string {
  try {
    return decodeFrame(bytes);
  } catch (error) {
    if (error instanceof FrameError) return error.message;
    throw error;
  }
}

const hex = (value: number | bigint, digits: number): string => value.toString(16).toUpperCase().padStart(digits, '0');

export function faultOf(frame: DecodedFrame | string): string | undefined {
  if (typeof frame === 'string') return frame;
  return frame.fcsOk ? undefined : `its FCS is 0x${hex(frame.fcs, 4)}, not 0x${hex(frame.expectedFcs, 4)}`;
}

/** JSON cannot hold a bigint. */
function addressOf(endpoint: Endpoint | undefined): number | string | undefined {
  return typeof endpoint?.address === 'bigint' ? hex(endpoint.address, 16) : endpoint?.address;
}

function payloadOf(format: Format, heard: HeardFrame, frame: DecodedFrame | string, isFirst: boolean): Buffer | string {
  const { time, bytes, linkQuality } = heard;
  if (format === 'frame') return Buffer.from(bytes);
  if (format === 'pcap') return Buffer.concat([...(isFirst ? [pcapHeader()] : []), pcapRecord(time, bytes)]);
  return typeof frame === 'string' ? '\nFrametype: Unknown\n' : snifferText(frame, time, linkQuality);
}

export function frameMessage(format: Format, heard: HeardFrame, isFirst: boolean): Message {
  const frame = readFrame(heard.bytes);
  const fields = typeof frame !== 'string' && {
    type: frame.type,
    source: addressOf(frame.source),
    destination: addressOf(frame.destination),
    pan: (frame.destination ?? frame.source)?.pan,
    sequence: frame.sequence,
  };
  const fault = faultOf(frame);
  return {
    topic: 'wsn/sniffer/frame',
    payload: payloadOf(format, heard, frame, isFirst),
    wsn: {
      time: heard.time,
      kind: 'frame',
      size: heard.bytes.length,
      ...fields,
      fcsOk: !fault,
      ...(fault && { fault }),
    },
  };
}
