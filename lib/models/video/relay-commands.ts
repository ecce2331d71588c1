import type { Camera } from './camera';
import type { RateSettings } from './capture-scheduler';

interface Setting {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  change(value: number): RateSettings;
}

const SETTINGS: Readonly<Record<string, Setting>> = {
  CL: { name: 'criticality in tenths', least: 1, most: 8, change: (tenths) => ({ criticalityLevel: tenths / 10 }) },
  CO: { name: 'cover sets', least: 0, most: 10_000, change: (coverSets) => ({ coverSets }) },
  CM: { name: 'maximum cover sets', least: 6, most: 12, change: (maxCoverSets) => ({ maxCoverSets }) },
  CT: { name: 'alert period in s', least: 0, most: 60, change: (alertPeriod) => ({ alertPeriod }) },
  F: {
    name: 'snapshot period in ms',
    least: 1,
    most: 1e9,
    change: (period) => ({ criticality: 'none', fixedRate: 1000 / period }),
  },
};

/** Carries out a `/@` command, and returns what the console says; undefined if it means nothing to a camera. */
export function commandCamera({ scheduler }: Camera, command: string): string | undefined {
  if (command === 'CB') {
    scheduler.startScheduling();
    return 'Criticality scheduling on';
  }
  const [, letters = '', digits] = /^([A-Z]{1,2})(\d{1,16})$/.exec(command) ?? [];
  const [setting, value] = [SETTINGS[letters], Number(digits)];
  if (!setting) return undefined;
  const { name, least, most } = setting;
  if (value < least || value > most) return `Kept the ${name}: ${digits} is not from ${least} to ${most}`;
  scheduler.change(setting.change(value));
  return `Set ${name} to ${value}`;
}
