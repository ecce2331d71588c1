import { PingAgent } from '../../../models/net/transport/ping';
import { bindFields, SIZE } from '../session/bindings';
import { ImportedTraffic, type Sender } from './imported-traffic';
import type { NsModule, Session } from '../session/session';
import type { TclObject } from '../tcl';
import { NsAgent } from './agent';

class NsPing extends NsAgent<PingAgent> {
  readonly sender: Sender;

  constructor(ns: Session, object: TclObject) {
    const model = new PingAgent();
    super(ns, object, model);
    this.sender = { object, agent: this, params: () => ({ model: 'ping', packetSize: model.packetSize }) };
    bindFields(object, model, { packetSize_: ['packetSize', SIZE] });
    model.replies.listen(({ from, roundTrip }) => {
      if (!object.isScripted('recv'))
        return ns.warn('a reply came, but Agent/Ping has no instproc recv', undefined, object.createdAt);
      ns.enter(() => object.call('recv', [from, (1000 * roundTrip).toFixed(1)]), object.createdAt);
    });
  }
}

export const ping: NsModule = {
  define(ns) {
    ns.interp.objects.defineClass<NsPing>('Agent/Ping', {
      defaults: { packetSize_: 64 },
      construct: (object) => new NsPing(ns, object),
      methods: {
        send(object) {
          const { sender, model } = object.native;
          if (object.isScripted('recv'))
            ns.leaveOut(
              'the recv method of this ping agent; round trips are msgs on output 2 of its traffic node',
              object.createdAt,
            );
          ns.shared(ImportedTraffic).note(sender, 'send');
          ns.withNetwork(() => model.sendMessage());
        },
      },
    });
  },
};
