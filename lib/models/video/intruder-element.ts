import type { Shape } from '../../observe/shapes';
import { defineElement } from '../../scenario/element';
import { param, type OptionalNumberParam } from '../../scenario/params';
import { formatValue } from '../../scenario/units';
import { COORDINATE } from '../world/placement/placement';
import { flatten } from '../world/obstacles/geometry';
import { Intruder, intruderParams } from './intruder';
import { CameraNetwork } from './camera-network';

const layer = 'Intruders';
/** Simulated seconds for which a sighting stays on the map. */
const SIGHTING_SHOWN_TIME = 1.5;

const coordinate = (label: string): OptionalNumberParam =>
  param.optionalNumber({ label, help: 'Where it appears.', ...COORDINATE, blank: 'at random' });

function shapesOf({ recent, current, position, points }: Intruder, name: string, now: number): Shape[] {
  const lines = recent
    .filter(({ time }) => now - time <= SIGHTING_SHOWN_TIME)
    .flatMap(({ from, at }) => flatten([from, at]));
  const sightings: Shape = { layer, key: 'sighting', tone: 'lit', kind: 'segments', points: lines, width: 1.5 };
  const looks = { layer, key: 'intruder', sign: 'intruder', tone: 'bad' } as const;
  // Between intrusions the legend still says what to look for.
  if (!current || !position) return [sightings, { ...looks, kind: 'circles', points: [] }];
  const label = current.sightings > 0 ? `seen ${current.sightings}×` : `unseen ${(now - current.since).toFixed(1)} s`;
  return [
    sightings,
    {
      layer,
      key: 'its path',
      tone: 'bad',
      kind: 'segments',
      points: flatten([current.origin, position]),
      dashed: true,
      width: 2,
    },
    { layer, tone: 'lit', kind: 'polygons', polygons: points.length > 1 ? [flatten(points)] : [] },
    { ...looks, kind: 'marker', ...position, label: `${name}: ${label}` },
  ];
}

export const intruderElement = defineElement({
  type: 'wsn-intruder',
  label: 'intruder',
  summary: 'Someone who crosses the field again and again, to measure how long the cameras take to notice.',
  params: intruderParams,
  input: { label: 'commands', accepts: ['messages'] },
  outputs: [{ label: 'intrusions', carries: 'messages' }],
  commands: {
    appear: {
      help: 'Begins an intrusion now, in place of any under way. The button on the node does this.',
      params: { x: coordinate('x'), y: coordinate('y') },
    },
  },
  create(config, context) {
    const cameraNetwork = context.simulation.shared(CameraNetwork);
    const intruder = new Intruder(config, cameraNetwork, context);
    return {
      start() {
        if (cameraNetwork.cameras.length === 0)
          context.warn('nothing can see it: wire a wsn-camera to a wsn-node', 'not-wired');
        intruder.start();
      },
      commands: { appear: (place) => intruder.appear(place) },
      shapes: (request) =>
        request.wants(layer) ? shapesOf(intruder, context.spec.name || 'intruder', context.kernel.now) : [],
      status() {
        const { begun, unseen, stealth } = intruder;
        if (begun === 0) return { level: 'idle', text: 'none yet' };
        const mean = stealth.mean === null ? '' : ` after ${formatValue(stealth.mean, 's', 3)}`;
        return { level: 'ok', text: `${stealth.count} seen${mean}, ${unseen} unseen` };
      },
    };
  },
});
