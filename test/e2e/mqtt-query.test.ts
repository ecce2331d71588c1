import assert from 'node:assert/strict';
import { connectAsync } from 'mqtt';
import { useNodeRed } from '../nodes/host-bench';
import { startAedes, startMosquitto } from '../support/brokers';
import { edited } from '../support/flows';
import { readExample, waitFor } from '../support/system';

describe('the MQTT query example', () => {
  const red = useNodeRed();

  for (const [name, start] of Object.entries({ aedes: startAedes, mosquitto: startMosquitto })) {
    it(`answers a query from every cluster, with ${name}`, async function () {
      const broker = await start(this);
      const client = await connectAsync(`mqtt://127.0.0.1:${broker.port}`, { protocolVersion: 4 });
      try {
        const heard = new Map<string, number>();
        client.on('message', (topic, payload) => heard.set(topic, Number(payload.toString())));
        await client.subscribeAsync('wsn/#');
        // Retained, so that it waits for the flow to subscribe.
        const query = { command: 'request', type: 'real', kind: 'temperature', operator: 'greater', value: 5 };
        await client.publishAsync('wsn-in/query', JSON.stringify(query), { retain: true, qos: 1 });
        const changes = { 'local broker': { port: broker.port }, sim: { factor: '10' } };
        await red.deploy(edited(readExample('mqtt-query'), changes));

        await waitFor('all 16 motes to answer', () => heard.size === 16);
        // The example draws 22 ± 2 degrees.
        for (let mote = 11; mote <= 26; mote++)
          assert.ok(Math.abs(heard.get(`wsn/query/${mote}/temperature`)! - 22) < 10);
        assert.deepEqual(red.log(), []);
      } finally {
        await red.deploy([]);
        await client.endAsync();
        await broker.stop();
      }
    });
  }
});
