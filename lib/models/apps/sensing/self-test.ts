import { formatValue } from '../../../scenario/units';
import type { Mote } from '../../core/mote';
import { INSTRUCTIONS_PER_STEP, Reporter, type Sensor } from './reporter';

type PartState = 'on' | 'off' | 'missing';

export interface SelfTest {
  readonly ok: boolean;
  /** Joules left; null on mains power. */
  readonly energy: number | null;
  readonly sensor: PartState;
  readonly processor: PartState;
  readonly transceiver: PartState;
  readonly faults: readonly string[];
}

function faultsOf(sensor: Sensor, reporter: Reporter): string[] {
  const sample = sensor.read();
  if (!sample) return [`the ${sensor.kind} sensor gives no value`];
  reporter.spendSensingEnergy();
  if (sensor.isPlausible(sample.value)) return [];
  return [`the ${sensor.kind} sensor reads ${formatValue(sample.value, '')}, which is out of its range`];
}

/** Costs a mote that is awake one sample for each generator and one step of the processor. It sends nothing. */
export function selfTest(mote: Mote): SelfTest {
  const reporter = Reporter.of(mote);
  const { sensors } = reporter;
  const { state, energy, interfaces, kind } = mote;
  const power = state === 'awake' ? 'on' : 'off';
  const faults = state === 'awake' ? sensors.flatMap((each) => faultsOf(each, reporter)) : [`the mote is ${state}`];
  if (state === 'awake') mote.compute(INSTRUCTIONS_PER_STEP);
  if (energy.remaining === 0) faults.push('the battery is empty');
  if (sensors.length === 0 && kind.role === 'sensor') faults.push('no generator is wired to it');
  if (interfaces.length === 0) faults.push('it has no radio or link');
  return {
    ok: faults.length === 0,
    energy: energy.hasBattery ? energy.remaining : null,
    sensor: sensors.length > 0 ? power : 'missing',
    processor: power,
    transceiver: interfaces.length > 0 ? power : 'missing',
    faults,
  };
}
