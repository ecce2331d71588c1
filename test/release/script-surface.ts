import { node, timeline } from '../support/flows';
import { row } from '../support/scripts';

/** Runs inside each script. It reports the members of the objects that it is given, and each event that comes. */
const REPORTER = `
function list(place, object) {
  for (let level = object; level && Object.getPrototypeOf(level); level = Object.getPrototypeOf(level))
    for (const name of Object.getOwnPropertyNames(level))
      mote.output(place + '.' + name + (typeof object[name] === 'function' ? '()' : ''));
}
function watch(layer, handlers) {
  list('mote', mote);
  for (const part of ['position', 'energy', 'random']) list('mote.' + part, mote[part]);
  list('timer', mote.timer(() => {}));
  list('layer', layer);
  for (const [event, handler] of Object.entries({ start() {}, stop() {}, message() {}, ...handlers }))
    layer.on(event, (...args) => {
      mote.output('event ' + event);
      if (event !== 'message' && event !== 'control' && typeof args[0] === 'object') list('event ' + event + ' first', args[0]);
      if (typeof args[1] === 'object') list('event ' + event + ' second', args[1]);
      handler(...args);
    });
}`;

const APPLICATION = `${REPORTER}
watch(app, { receive() {}, reading() {} });
if (mote.address === 1) for (const time of [1, 2]) mote.after(time, () => app.send(0, 'data'));`;

const ROUTING = `${REPORTER}
watch(routing, {
  send(packet) {
    routing.forward(packet, 0);
    routing.sendControl(0, 'control');
  },
  receive: (packet) => routing.deliver(packet),
  control() {},
  failed: (packet) => routing.drop(packet, 'no-route'),
});`;

/** It gives up from 2 s on, so that routing hears of a failure. Mote 2 overhears what mote 1 sends to mote 0. */
const MAC = `${REPORTER}
list('layer.radio', mac.radio);
watch(mac, {
  ready: () => (mote.now < 2 ? mac.transmit() : mac.drop('channel-busy')),
  sent: () => mac.done(),
  receive: (frame) => mac.deliver(frame),
  overhear() {},
});`;

const LAYERS = ['app', 'routing', 'mac'];

export const SCRIPT_FLOW = [
  ...row({ app: APPLICATION, routing: ROUTING, mac: MAC, motes: 3 }),
  node('wsn-generator', 'sensor', { interval: '1 s' }, ['m1']),
  timeline(...LAYERS.map((layer) => [3, layer, '', 'text']), [4, 'm1', 'sleep', '']),
];

/** What the scripts of all three layers find in their live objects. `file` holds SCRIPT_FLOW. */
export async function scriptSurface({ loadFlow, runScenario }, file: string): Promise<string[]> {
  const lines = new Set<string>();
  const onMessage = ({ id, message }) => lines.add(`script ${id} ${message.payload}`);
  await runScenario((await loadFlow(file)).scenario, { until: 5, onMessage });
  return [...lines].toSorted();
}
