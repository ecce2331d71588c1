import type { Warn } from '../../../observe/findings';
import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import { Network } from '../../core/network';
import { PhysicalProcess, valueParam, type Source } from './physical-process';

class ConstantProcess extends PhysicalProcess {
  constructor(
    private readonly usual: number,
    private readonly byAddress: ReadonlyMap<number, number>,
    private readonly network: Network,
    private readonly warn: Warn,
  ) {
    super();
  }

  override start(): void {
    for (const address of this.byAddress.keys())
      if (!this.network.find(address))
        this.warn(`values: no mote has the address ${address}, so its value is not used`, 'ignored-setting');
  }

  sources(): Source[] {
    return [...this.byAddress].flatMap(([address, value]) => {
      const place = this.network.find(address)?.position;
      return place ? [{ x: place.x, y: place.y, value }] : [];
    });
  }

  valueAt({ address }: Mote): number {
    return this.byAddress.get(address) ?? this.usual;
  }
}

export const constantProcess = defineVariant({
  name: 'constant',
  label: 'Constant at each mote',
  help: 'One value everywhere, but for the motes listed.',
  params: {
    value: valueParam('Value', 'Value at every mote that is not listed.', '0'),
    values: param.rows({
      label: 'Exceptions',
      help: 'Motes with a value of their own.',
      columns: {
        mote: param.number({
          label: 'Mote',
          help: 'Its address.',
          quantity: 'count',
          default: '0',
          min: '0',
          pick: 'mote',
        }),
        value: valueParam('Value', 'Value at that mote.', '0'),
      },
    }),
  },
  create({ value, values }, { simulation, warn }): PhysicalProcess {
    return new ConstantProcess(
      value,
      new Map(values.map((row) => [row.mote, row.value])),
      simulation.shared(Network),
      warn,
    );
  },
});
