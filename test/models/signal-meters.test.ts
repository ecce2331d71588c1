import { Random } from '../../lib/kernel/random';
import { SignalMeters } from '../../lib/models/phy/signal-meters';
import { assertNear } from '../support/flows';

describe('RSSI meters', () => {
  it('give the mean power over their window, however many changes it holds', () => {
    const kernel: any = { now: 0 };
    const meters = new SignalMeters(kernel);
    const random = new Random(1, 0, 'meters');
    const radios = [0.001, 0.01, 0.5].map((rssiWindow, seat) => {
      meters.fit(seat, { rssiWindow, noise: 2, ccaThreshold: 1 } as any);
      meters.start(seat);
      return { seat, rssiWindow, steps: [{ from: -Infinity, power: 0 }] };
    });
    for (let change = 0; change < 3000; change++) {
      kernel.now += random.uniform(0, 0.002);
      const { seat, rssiWindow, steps } = radios[random.below(radios.length)]!;
      const energy = steps.reduce((sum, { from, power }, index) => {
        const overlap = (steps[index + 1]?.from ?? kernel.now) - Math.max(from, kernel.now - rssiWindow);
        return sum + power * Math.max(0, overlap);
      }, 0);
      assertNear(meters.read(seat, steps.at(-1)!.power), 2 + energy / rssiWindow);
      meters.noteChange(seat, steps.at(-1)!.power);
      steps.push({ from: kernel.now, power: random.uniform(0, 10) });
    }
  });
});
