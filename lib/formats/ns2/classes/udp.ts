import { LossMonitor, UdpAgent } from '../../../models/net/transport/udp';
import { bindFields, INTEGER, REAL, SIZE } from '../session/bindings';
import type { NsModule } from '../session/session';
import { NsAgent } from './agent';

export const udp: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    objects.defineClass('Agent/UDP', {
      defaults: { packetSize_: 1000 },
      construct(object) {
        const model = new UdpAgent();
        bindFields(object, model, { packetSize_: ['packetSize', SIZE] });
        return new NsAgent(ns, object, model);
      },
    });
    objects.defineClass<NsAgent<LossMonitor>>('Agent/LossMonitor', {
      construct(object) {
        const model = new LossMonitor();
        bindFields(object, model, {
          bytes_: ['bytes', INTEGER],
          npkts_: ['packets', INTEGER],
          nlost_: ['lost', INTEGER],
          expected_: ['expected', INTEGER],
          lastPktTime_: ['lastPacketTime', REAL],
        });
        return new NsAgent(ns, object, model);
      },
      methods: { clear: ({ native }) => void (native.model.expected = -1) },
    });
  },
};
