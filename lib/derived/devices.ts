import { MAX_FRAME_BYTES } from '../codecs/ieee802154';
import { gatewayElement } from '../models/bridge/gateway/gateway-element';
import { serialTime } from '../models/bridge/gateway/serial-line';
import { beamElement } from '../models/optical/beam-element';
import { bitsOfText, opticalSourceElement } from '../models/optical/source-element';
import { cameraElement } from '../models/video/camera-element';
import { FieldOfView } from '../models/video/field-of-view';
import { formatTime } from '../scenario/units';
import { wiredTo, type Subject } from './subject';
import { grouped, metres, span } from './text';

/** What `motewire check` says of the node, when it is built alone. */
async function describedAlone(subject: Subject): Promise<string> {
  const { members } = await subject.build([wiredTo(subject.spec)]);
  return members.get(subject.spec.id)!.element.describe!().join('; ');
}

export function deriveGateway(subject: Subject): void {
  const { baud } = subject.read(gatewayElement);
  const detail = `so ${MAX_FRAME_BYTES} B take ${formatTime(serialTime(MAX_FRAME_BYTES, baud))}`;
  subject.show('Serial line', `${grouped(1 / serialTime(1, baud))} B/s`, detail);
}

export async function deriveMoteRelay(subject: Subject): Promise<void> {
  const [time = '', ...rest] = (await describedAlone(subject)).split(/ (?=to relay)/);
  subject.show('Takes', time, rest.join(' '));
}

export function deriveCamera(subject: Subject): void {
  const { depth, angle } = subject.read(cameraElement);
  const { area, b, c } = new FieldOfView({ x: 0, y: 0 }, 0, depth, angle);
  subject.show('View', `${grouped(area)} m²`, `in a triangle that is ${metres(c.y - b.y)} wide at its far end`);
}

export async function deriveBeam(subject: Subject): Promise<void> {
  const { threshold } = subject.read(beamElement);
  subject.show('Receiver', await describedAlone(subject), `against a threshold of ${threshold}`);
}

export function deriveOpticalSource(subject: Subject): void {
  const { message, messageLength, bitTime } = subject.read(opticalSourceElement);
  const bits = bitsOfText(Buffer.from(message), messageLength).length;
  subject.show('Message', span(bits * bitTime), `for ${bits} bits, with the pause that follows`);
}
