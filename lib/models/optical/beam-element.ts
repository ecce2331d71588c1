import { defineElement, type Status } from '../../scenario/element';
import { asChange, param } from '../../scenario/params';
import { separation } from '../world/obstacles/geometry';
import { Obstacles } from '../world/obstacles/obstacles';
import { Beam } from './beam';
import { endsParam, fieldShapes, readEnds } from './ends';
import { beamParams } from './link-budget';
import { packetFeed } from './packet-feed';
import { STREAM_INPUT } from './repeater';
import { opticalShapes } from './shapes';
import { connectInput, dropItem, StreamOutput, type Item } from './stream';

const READOUT = 1;

const commands = {
  block: {
    help: 'Puts something in the way.',
    params: {
      duration: param.optionalNumber({
        label: 'Duration',
        help: 'How long it stays there.',
        quantity: 'time',
        blank: 'until unblocked',
        min: '0 s',
      }),
      transmission: param.number({
        label: 'Transmission',
        help: 'The share of the light that gets past.',
        quantity: 'ratio',
        default: '0',
        min: '0',
        max: '1',
      }),
    },
  },
  unblock: { help: 'Clears the way.', params: {} },
  toggle: { help: 'Blocks a clear beam, and clears a blocked one. The button on the node does this.', params: {} },
  set: {
    help: 'Changes the link.',
    params: {
      distance: asChange(beamParams.distance),
      offset: asChange(beamParams.offset),
      threshold: asChange(beamParams.threshold),
      ambient: asChange(beamParams.ambient),
      noise: asChange(beamParams.noise),
      visibility: asChange(beamParams.visibility),
    },
  },
  read: { help: 'Sends one reading to output 2.', params: {} },
};

function statusOf({ config: { ambient, threshold }, transmission, counts, litCounts, on }: Beam): Status {
  const reading = `${counts} / ${threshold}`;
  if (Math.round(ambient) >= threshold) return { level: 'warning', text: `stuck high, ${reading}` };
  if (transmission < 1) return { level: 'warning', text: `blocked, ${reading}` };
  if (litCounts < threshold) return { level: 'warning', text: `too weak, ${reading}` };
  return on ? { level: 'ok', text: `lit, ${reading}` } : { level: 'idle', text: `dark, ${reading}` };
}

export const beamElement = defineElement({
  type: 'wsn-beam',
  label: 'light beam',
  summary: 'A line of sight from an LED to a receiver, which weakens with distance and fog and can be blocked.',
  params: {
    ...beamParams,
    ends: endsParam,
    readoutInterval: param.optionalNumber({
      label: 'Readout every',
      help: 'For calibration on output 2. The firmware prints every 1 ms.',
      quantity: 'time',
      blank: 'on each change',
      min: '1 ms',
      advanced: true,
    }),
  },
  input: STREAM_INPUT,
  outputs: [
    { label: 'stream', carries: 'stream' },
    { label: 'threshold readout', carries: 'messages' },
  ],
  commands,
  create(config, context) {
    const { readoutInterval } = config;
    const output = new StreamOutput(context, 0);
    const ends = readEnds(config.ends);
    const distance = ends ? separation(...ends) : config.distance;
    const beam = new Beam({ ...config, distance }, context, (light) => output.shine(light));
    let isWalledOff = false;
    let lastRead: number | undefined;

    function read(): void {
      const counts = beam.sample();
      lastRead = beam.counts;
      const wsn = { time: context.kernel.now, counts, threshold: beam.config.threshold };
      context.emit(READOUT, () => ({ topic: 'wsn/optical/readout', payload: `Curr Value: ${counts}\n\r`, wsn }));
    }
    function update(): void {
      beam.update();
      if (readoutInterval === undefined && lastRead !== undefined && lastRead !== beam.counts) read();
    }
    function setEmitters(lit: number): void {
      beam.emitters = lit;
      update();
    }

    function block(transmission: number, duration?: number): void {
      if (duration === undefined) clearing.cancel();
      else clearing.start(duration);
      beam.transmission = isWalledOff ? 0 : transmission;
      update();
    }
    const clearing = context.timer(() => block(1));
    const readout = context.timer(() => {
      if (readoutInterval !== undefined) readout.start(readoutInterval);
      read();
    });
    const take = (item: Item): void => (beam.carriesItem() ? output.pass(item) : dropItem(context, item, 'blocked'));
    const feed = packetFeed(context, take);

    return {
      offers: [output, feed.template],
      diagnose: feed.diagnose,
      link: () => connectInput(context, setEmitters, take),
      start() {
        isWalledOff = ends !== undefined && context.simulation.shared(Obstacles).blockLineOfSight(...ends);
        if (isWalledOff) block(0);
        if (Math.round(config.ambient) >= config.threshold)
          context.warn(
            'the ambient light alone reaches the threshold, so the receiver never sees dark',
            'conflicting-settings',
          );
        readout.start(0);
      },
      receive: (message) => take({ message }),
      commands: {
        block: ({ transmission, duration }) => block(transmission, duration),
        unblock: () => block(1),
        toggle: () => block(beam.transmission < 1 ? 1 : 0),
        set(changes) {
          beam.config = {
            ...beam.config,
            ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)),
          };
          update();
        },
        read,
      },
      shapes(request) {
        const { level, text } = statusOf(beam);
        return [
          ...opticalShapes(
            context,
            request,
            level === 'warning' ? 'bad' : 'plain',
            level === 'warning' ? `: ${text}` : '',
          ),
          ...(ends ? fieldShapes(ends, beam, request) : []),
        ];
      },
      status: () => statusOf(beam),
      describe: () => [`reads ${beam.litCounts} when lit`],
    };
  },
});
