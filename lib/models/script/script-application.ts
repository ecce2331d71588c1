import type { Application } from '../core/layers';
import type { Mote } from '../core/mote';
import { Reporter } from '../apps/sensing/reporter';
import type * as api from './api';
import { Instance, type Script } from './instance';
import { datagramOf, destination, showPacket } from './values';

export function scriptApplication(script: Script, mote: Mote): Application {
  const { context } = script;
  const instance = new Instance(script, mote, ['receive', 'reading']);
  Reporter.of(mote).hasScript = true;
  const app: api.Application = {
    on: instance.on,
    send(to, data: unknown, size) {
      if (!instance.mayAct()) return;
      const body = datagramOf(data, size);
      const flow = mote.network.flow(context.spec.name || 'script');
      mote.send({ flow, kind: 'data', destination: destination(to, mote.network), size: body.bytes.length, body });
    },
  };
  return {
    owner: context.owner,
    receive: (packet) => instance.fire('receive', showPacket(packet)),
    start: () => instance.start(app),
    stop: (state) => instance.stop(state),
    outputs: (sheet) => instance.outputs(sheet),
  };
}
