import assert from 'node:assert/strict';
import sinon from 'sinon';
import { Supervision } from '../../lib/scenario/supervision';
import { offerToWatch, ScriptWatch } from '../../lib/sweep/script-watch';

describe("the watch on a sweep's script", () =>
  it('ends a run that stays in one call for 5 s, and not one that makes many calls', async () => {
    const clock = sinon.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const [watch, supervision] = [new ScriptWatch(), new Supervision()];
    supervision.beginCall(0);
    try {
      offerToWatch(watch.port, { elements: [{ id: 'a', name: 'own', type: 'wsn-script', params: {} }] } as any);
      while (clock.countTimers() === 0) await new Promise(setImmediate);
      clock.tick(4000);
      supervision.endCall();
      supervision.beginCall(0);
      supervision.noteLine(3);
      clock.tick(4000);
      assert.equal(watch.signal.aborted, false);
      clock.tick(1100);
      assert.match(watch.signal.reason, /^own \(wsn-script\): line 3: the script was stopped after 5 s in one call/);
    } finally {
      supervision.endCall();
      watch.close();
      clock.restore();
    }
  }));
