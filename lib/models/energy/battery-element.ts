import { InputError, onBehalfOf } from '../../kernel/errors';
import { RandomTable } from '../../kernel/random';
import { defineElement, type ElementContext, type Status } from '../../scenario/element';
import type { Values } from '../../scenario/params';
import { readValues } from '../../scenario/read-params';
import type { Series, TableSummary } from '../../scenario/tables';
import { formatValue } from '../../scenario/units';
import { MoteGroup, PartTemplate } from '../core/layers';
import type { Mote } from '../core/mote';
import { Replay } from '../world/process/replay';
import { batteryParams } from './battery-params';
import { Capacities } from './capacities';
import { cells, type CellParams } from './cells';
import type { Chemistry } from './charge';
import { recordedHarvest, solarHarvest, steadyHarvest, type Harvest } from './harvest';
import { Battery } from './battery';
import type { BatteryType } from './discharge';
import { LoadHistory } from './load-history';

type BatteryValues = Values<typeof batteryParams & CellParams>;

function statusOf(motes: readonly Mote[]): Status {
  if (motes.length === 0) return { level: 'idle', text: 'not wired to a node' };
  const charges = motes.map(({ energy }) => energy.remaining / energy.capacity || 0);
  const empty = motes.filter(({ energy }) => energy.isFlat).length;
  const percent = (100 * charges.reduce((sum, charge) => sum + charge)) / charges.length;
  const mean = percent > 0 && percent < 0.01 ? 'under 0.01 %' : formatValue(percent, '%');
  return empty > 0 ? { level: 'warning', text: `${mean} left, ${empty} empty` } : { level: 'ok', text: `${mean} left` };
}

function chemistryOf(values: BatteryValues): Chemistry {
  return {
    capacity: values.capacity,
    leakRate: Math.abs(Math.log1p(-values.selfDischarge)) / values.selfDischargeIn,
    availableShare: values.model === 'kinetic' ? values.availableShare : 1,
    recoveryRate: 1 / values.recoveryTime,
  };
}

interface HarvestSource {
  harvestOf(mote: Mote): Harvest;
  /** Of a harvest file. Call it once the motes exist. */
  table?(): TableSummary;
}

async function harvestSourceOf(values: BatteryValues, context: ElementContext): Promise<HarvestSource> {
  if (values.harvest !== 'file') {
    const harvest =
      values.harvest === 'solar'
        ? solarHarvest({ ...values, peak: values.power }, new RandomTable(context.seed, 'weather'))
        : steadyHarvest(values.harvest === 'steady' ? values.power : 0);
    return { harvestOf: () => harvest };
  }
  if (values.file === '') throw new InputError('file: name the table of harvested power');
  const replay = new Replay(await context.inputs.readings(values.file, { ...values, kind: 'power' }), context);
  const harvests = new Map<Series, Harvest>();
  function harvestOf(mote: Mote): Harvest {
    const own = replay.seriesOf(mote);
    if (!harvests.has(own)) harvests.set(own, recordedHarvest(own, values));
    return harvests.get(own)!;
  }
  return { harvestOf, table: () => withScaleDoubt(replay.summary(), values.scale) };
}

/** A heading's unit is not applied, so with the default scale a file in mW would give a thousand times its power. */
function withScaleDoubt(table: TableSummary, scale: number): TableSummary {
  const unit = table.columns.find(({ role }) => role === 'value')?.unit ?? '';
  if (scale !== 1 || !/^(?:[nuµμmk]W|[mk]?W ?\/ ?c?m(?:2|²|\^2))$/.test(unit)) return table;
  const advice = unit.includes('/') ? 'the power that the panel gives at 1 ' : '1 ';
  const text = `the file's values are in ${unit}, but each 1 counts as 1 W; set scale to ${advice}${unit}`;
  return { ...table, notes: [...table.notes, { text, code: 'table-doubt' }] };
}

export const batteryElement = defineElement({
  type: 'wsn-battery',
  label: 'battery',
  summary: 'Gives each mote it is wired to a battery of its own; the mote dies when that is empty.',
  params: batteryParams,
  variants: { selector: 'cell', list: cells },
  outputs: [{ label: 'to a node', carries: 'part' }],
  commands: {},
  async create(own, context) {
    const cell = cells.find(({ name }) => name === own.cell)!;
    const values = { ...own, ...readValues(cell, own) };
    const { charge, restartAt, harvest } = values;
    const chemistry = chemistryOf(values);
    const isIdeal = chemistry.leakRate === 0 && chemistry.availableShare === 1 && harvest === 'none' && charge === 1;
    const source = await harvestSourceOf(values, context);
    const motes: Mote[] = [];
    if (harvest !== 'none' && !cell.rechargeable)
      context.warn('a real cell of this kind cannot be recharged; choose NiMH or lithium-ion', 'doubtful-value');

    const types = new Map<Harvest, Map<number, BatteryType>>();
    function typeFor(income: Harvest, capacity: number): BatteryType {
      if (!types.has(income)) types.set(income, new Map());
      const byCapacity = types.get(income)!;
      if (!byCapacity.has(capacity))
        byCapacity.set(capacity, { chemistry: { ...chemistry, capacity }, harvest: income });
      return byCapacity.get(capacity)!;
    }

    let capacities: Capacities | undefined;
    function fit(mote: Mote): void {
      capacities ??= new Capacities(
        values,
        context.seed,
        context.downstream(0, MoteGroup).flatMap((group) => group.motes),
      );
      const capacity = capacities.of(mote);
      const restartLevel = restartAt === undefined ? undefined : restartAt * capacity;
      if (isIdeal || capacity === 0) mote.energy.addBattery(capacity);
      else
        mote.energy.setStorage(new Battery(typeFor(source.harvestOf(mote), capacity), charge * capacity, restartLevel));
      motes.push(mote);
      context.simulation.shared(LoadHistory).add(mote);
    }

    return {
      offers: [new PartTemplate((mote) => onBehalfOf(context.owner, () => fit(mote)))],
      start() {
        if (values.advancedShare > 0 && capacities?.advanced.size === 0)
          context.warn(
            'advancedShare rounds to no mote, and no sink is advanced; raise it, or the count',
            'ignored-setting',
          );
        for (const { text, code } of source.table?.().notes ?? []) context.warn(text, code);
      },
      table: () => source.table?.(),
      shapes: (request) => capacities?.shapes(request) ?? [],
      status: () => statusOf(motes),
    };
  },
});
