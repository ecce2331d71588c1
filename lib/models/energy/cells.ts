import { param, type NumberParam, type VariantDeclaration } from '../../scenario/params';

export type CellParams = Record<'voltage' | 'capacity' | 'selfDischarge' | 'selfDischargeIn', NumberParam>;

export interface Cell extends VariantDeclaration {
  readonly params: CellParams;
  readonly rechargeable: boolean;
}

/** Every cell has the same parameters; only the defaults differ, so any figure can be overridden. */
function cellParams(voltage: string, capacity: string, loss: string, period: string): CellParams {
  return {
    voltage: param.number({
      label: 'Voltage',
      help: 'Turns a capacity in mAh into joules.',
      quantity: 'voltage',
      default: voltage,
      min: '1 mV',
      max: '1000 V',
    }),
    capacity: param.number({
      label: 'Capacity',
      help: 'Energy of a full battery, in J, Wh or mAh.',
      quantity: 'energy',
      default: capacity,
      min: '0 J',
      max: '1e12 J',
      // Cells are labelled with 100 to 10,000 mAh. Simulations that should end soon give their motes a few joules.
      plausible: { max: '99 J', meant: 'mAh', deliberateFrom: 15_000 },
    }),
    selfDischarge: param.number({
      label: 'Self-discharge',
      help: 'The share of its charge that it loses on the shelf.',
      quantity: 'ratio',
      default: loss,
      min: '0 %',
      max: '99.9 %',
      advanced: true,
    }),
    selfDischargeIn: param.number({
      ignoredWhen: [{ selfDischarge: ['0'] }],
      label: 'Lost in',
      help: 'The time in which it loses that share.',
      quantity: 'time',
      default: period,
      min: '1 s',
      advanced: true,
    }),
  };
}

export const cells = [
  {
    name: 'ideal',
    label: 'Ideal',
    help: 'A store that loses nothing, the size of two AA cells.',
    params: cellParams('3 V', '2400 mAh', '0 %', '1 y'),
    rechargeable: true,
  },
  {
    name: 'alkaline-aa',
    label: 'Two AA, alkaline',
    help: "The capacity is Energizer's at 25 mA, as quoted by lygte-info.dk; the self-discharge is the upper figure of experts123.com.",
    params: cellParams('3 V', '2900 mAh', '2 %', '1 y'),
    rechargeable: false,
  },
  {
    name: 'lithium-aa',
    label: 'Two AA, lithium',
    help: 'The capacity is from lygte-info.dk. The self-discharge is assumed.',
    params: cellParams('3 V', '3000 mAh', '1 %', '1 y'),
    rechargeable: false,
  },
  {
    name: 'cr2032',
    label: 'CR2032 coin cell',
    help: "The capacity is Wikipedia's typical one; the self-discharge is a data sheet's limit, as quoted on electronicspoint.com.",
    params: cellParams('3 V', '225 mAh', '1 %', '1 y'),
    rechargeable: false,
  },
  {
    name: 'nimh-aa',
    label: 'Two AA, NiMH',
    help: 'The self-discharge is from daviddarling.info. The capacity is assumed.',
    params: cellParams('2.4 V', '2000 mAh', '30 %', '30 d'),
    rechargeable: true,
  },
  {
    name: 'li-ion-18650',
    label: '18650 lithium-ion',
    help: "The capacity is the Panasonic NCR18650B's, as listed by wattworks.bike; the self-discharge is the upper figure of daviddarling.info.",
    params: cellParams('3.6 V', '3350 mAh', '3 %', '30 d'),
    rechargeable: true,
  },
] as const satisfies Cell[];
