import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectAsync } from 'mqtt';
import { encodeXbee, xbeeDecoder } from '../../lib/codecs/xbee';
import { debug, useNodeRed } from '../nodes/host-bench';
import { startMosquitto } from '../support/brokers';
import { edited, node } from '../support/flows';
import { linkedUserDir } from '../support/node-red';
import { openTerminal, SERIAL_PACK, serialPair } from '../support/serial';
import { readExample, waitFor } from '../support/system';

const MOTES = [1, 2, 3, 4, 5];
const request = (destination, text, id = 1) =>
  encodeXbee({ type: 'send', id, destination, options: 0, data: Buffer.from(text) }, 2);
const example = () => [
  ...edited(readExample('serial-gateway'), { temperature: { interval: '0.5 s' } }),
  node('wsn-control', 'control', { z: 'sg-tab', sim: 'sg-sim' }, ['progress'], []),
  debug('progress', { z: 'sg-tab' }),
];

describe('a real device among simulated motes', () => {
  const red = useNodeRed(async () => ({
    userDir: linkedUserDir(SERIAL_PACK),
    settings: { serialReconnectTime: 100, mqttReconnectTime: 200 },
  }));
  const atMotes = () =>
    red.messages('at the motes').map(({ payload, wsn }) => `${wsn.destination} ${Buffer.from(payload).toString()}`);
  let pings = 0;

  /** Sends until a packet reaches mote 3 and its status comes back. No packet may arrive twice. */
  async function expectTraffic(write, received) {
    const before = received().length;
    const first = pings;
    const arrived = () => atMotes().some((line) => Number(line.split(' ')[1]) > first);
    await waitFor('data to flow both ways', () => {
      const frames = xbeeDecoder(2).push(received().subarray(before));
      if (arrived() && frames.some((frame) => frame.type === 'status' && frame.status === 0)) return true;
      write(request(3, String(++pings)));
      return false;
    });
    assert.equal(new Set(atMotes()).size, atMotes().length);
  }

  /** A second clock would give a second run of progress msgs, and every reading twice. */
  async function expectOneClock(received) {
    const [before, reports] = [received().length, red.messages('progress').length];
    const times = (await red.seen('progress', reports + 3)).slice(reports + 1).map(({ time }) => time);
    assert.ok(times[1] - times[0] > 0.5, `progress at ${times.join(', ')} s`);
    const frames = xbeeDecoder(2).push(received().subarray(before));
    const readings = frames.flatMap((frame) =>
      frame.type === 'received' ? Buffer.from(frame.data).toString('hex') : [],
    );
    assert.ok(readings.length >= MOTES.length);
    assert.equal(new Set(readings).size, readings.length);
  }

  describe('on a serial line', () => {
    let cable, device, flow;
    const received = () => device.received();
    const flows = () => expectTraffic((bytes) => device.write(bytes), received);

    beforeEach(async function () {
      cable = await serialPair(this);
      device = openTerminal(cable.far);
      flow = edited(example(), { line: { serialport: cable.device } });
      await red.deploy(flow);
      await red.status('sg-out', /\.connected$/);
    });
    afterEach(async () => {
      await red.deploy([]);
      device?.close();
      await cable?.remove();
    });

    it('exchanges frames with five motes in real time, through noise', async () => {
      const frames = (type) =>
        xbeeDecoder(2)
          .push(received())
          .filter((frame) => frame.type === type) as any[];
      for (const mote of MOTES) device.write(Buffer.concat([Buffer.from('noise'), request(mote, `~${mote}`, mote)]));
      await waitFor('five statuses', () => frames('status').length === 5 && atMotes().length === 5);
      assert.deepEqual(
        frames('status').map(({ id, status }) => [id, status]),
        MOTES.map((mote) => [mote, 0]),
      );
      assert.deepEqual(
        atMotes(),
        MOTES.map((mote) => `${mote} ~${mote}`),
      );
      await waitFor(
        'a report from each mote',
        () => new Set(frames('received').map(({ source }) => source)).size === 5,
      );
      for (const { data, rssi } of frames('received')) {
        // The example draws 22 ± 2 degrees, and a CC2420 sends at 0 dBm and hears down to -95.
        assert.ok(Math.abs(data.readFloatLE(5) - 22) < 10);
        assert.ok(rssi < 0 && rssi >= -95);
      }
      await red.status('sg-gateway', /^5 in, \d+ out, 25 B noise/);
    });

    for (const type of ['full', 'flows', 'nodes']) {
      it(`goes on after each of 20 deploys of the kind "${type}", with one clock and no more listeners`, async () => {
        const listeners = await red.request('allListeners');
        for (let round = 1; round <= 20; round++) {
          await red.deploy(edited(flow, { gateway: { queue: 32 + round } }), type);
          await flows();
        }
        await expectOneClock(received);
        assert.deepEqual(await red.request('allListeners'), listeners);
      });
    }

    it('goes on after the pseudo-terminal is removed and made again', async () => {
      await flows();
      red.forget();
      await cable.remove();
      device.close();
      await red.status('sg-in', /not-connected/);
      await cable.create();
      device = openTerminal(cable.far);
      await flows();
      await expectOneClock(received);
    });
  });

  it('over MQTT, goes on with the bridge example after mosquitto stops for 5 s', async function () {
    let broker = await startMosquitto(this);
    const { port } = broker;
    const client = await connectAsync(`mqtt://127.0.0.1:${port}`, {
      protocolVersion: 4,
      reconnectPeriod: 100,
      queueQoSZero: false,
    });
    try {
      const chunks: Buffer[] = [];
      let readings = 0;
      client.on('error', () => {});
      client.on('message', (topic, payload) => (topic === 'device/rx' ? chunks.push(payload) : readings++));
      await client.subscribeAsync(['device/rx', 'wsn/+/temperature']);
      const received = () => Buffer.concat(chunks);
      async function everythingFlows() {
        await expectTraffic((bytes) => client.publish('device/tx', bytes, () => {}), received);
        const before = readings;
        await waitFor('a reading from the bridge', () => readings > before);
      }
      const mqtt = { broker: 'mb-broker', qos: '0' };
      await red.deploy([
        ...edited(
          example().filter(({ id }) => id !== 'sg-port'),
          {
            'from the device': { ...mqtt, type: 'mqtt in', serial: '', topic: 'device/tx', datatype: 'buffer' },
            'to the device': { ...mqtt, type: 'mqtt out', serial: '', topic: 'device/rx' },
          },
        ),
        // Both tabs use the broker, so it belongs to neither.
        ...edited(readExample('mqtt-bridge'), { 'local broker': { port, z: undefined }, sim: { factor: '10' } }),
      ]);
      await everythingFlows();
      const listeners = await red.request('allListeners');

      await broker.stop();
      await sleep(5000);
      broker = await startMosquitto(this, port);

      await everythingFlows();
      await expectOneClock(received);
      await client.publishAsync('wsn-in/3/command', 'sleep');
      await red.status('mb-sensors', /1 asleep/);
      assert.deepEqual(await red.request('allListeners'), listeners);
    } finally {
      await red.deploy([]);
      await client.endAsync(true);
      await broker.stop();
    }
  });
});
