import { InputError } from '../../kernel/errors';
import { defineElement, type Status } from '../../scenario/element';
import { checkMotes, selectMotes } from '../core/addressing';
import { PartTemplate } from '../core/layers';
import type { Mote } from '../core/mote';
import { Network } from '../core/network';
import { Camera } from './camera';
import { cameraCommands, cameraParams } from './camera-params';
import { cameraShapes } from './camera-shapes';
import { loadClipping } from './clipping';
import { CameraNetwork } from './camera-network';

function statusOf(cameras: readonly Camera[]): Status {
  if (cameras.length === 0) return { level: 'idle', text: 'not wired to a node' };
  const count = (holds: (camera: Camera) => boolean): number => cameras.filter(holds).length;
  const active = count(({ state }) => state === 'active');
  const covered = count(({ neighbours }) => neighbours.sets.length > 0);
  const dead = count(({ state }) => state === 'dead');
  const text = `${active} active, ${covered} with cover${dead > 0 ? `, ${dead} dead` : ''}`;
  return { level: dead > 0 ? 'warning' : 'ok', text };
}

export const cameraElement = defineElement({
  type: 'wsn-camera',
  label: 'camera',
  summary: 'Gives each mote it is wired to a camera, which sleeps or captures faster when neighbours cover its view.',
  params: cameraParams,
  input: { label: 'commands', accepts: ['messages'] },
  outputs: [
    { label: 'to a node', carries: 'part' },
    { label: 'detections', carries: 'messages' },
  ],
  commands: cameraCommands,
  async create(config, context) {
    await loadClipping();
    const { simulation, inputs } = context;
    const cameraNetwork = simulation.shared(CameraNetwork);
    const group = { config, context, cameraNetwork, flow: simulation.shared(Network).flow('cameras') };
    const cameras = new Map<Mote, Camera>();
    const leads = context.takers(0, 'part').length > 0 && cameraNetwork.join(config, context);
    let files: { close(): void } | undefined;

    function fit(mote: Mote): void {
      if (mote.findApplication(Camera))
        throw new InputError('a mote has one camera: remove the wire from the other wsn-camera');
      const camera = new Camera(mote, group);
      mote.addApplication(camera);
      cameras.set(mote, camera);
      cameraNetwork.cameras.push(camera);
    }
    const select = (list: string): Camera[] => selectMotes([...cameras.keys()], list).map((mote) => cameras.get(mote)!);

    return {
      offers: [new PartTemplate(fit)],
      async start() {
        if (cameraNetwork.cameras.length > 1 && [...cameras.keys()].some(({ interfaces }) => interfaces.length === 0))
          context.warn(
            'its cameras cannot hear each other, so they find no cover sets: wire their node to a wsn-mac',
            'not-wired',
          );
        if (leads) await cameraNetwork.start();
        if (config.results !== '') files = inputs.resultWriter(config.results, simulation, context.owner);
      },
      close: () => files?.close(),
      checkCommand: (_name, args) => checkMotes([...cameras.keys()], args),
      commands: {
        set: ({ mote, ...changes }) => select(mote).forEach(({ scheduler }) => scheduler.change(changes)),
        alert({ mote }) {
          for (const { state, scheduler } of select(mote))
            if (state !== 'off' && state !== 'dead') scheduler.noteAlert();
        },
      },
      shapes: (request) => (leads ? cameraShapes(cameraNetwork, request) : []),
      status: () => statusOf([...cameras.values()]),
      describe() {
        const { left, right, bottom, top } = cameraNetwork.field;
        const metres = (value: number): number => Number(value.toFixed(2));
        return [`the field runs from (${metres(left)}, ${metres(bottom)}) to (${metres(right)}, ${metres(top)}) m`];
      },
    };
  },
});
