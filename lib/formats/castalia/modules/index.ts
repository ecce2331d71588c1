import type { Mapping, Module, NodeModules, Settings } from './module';
import { baselineBan } from './ban-mac';
import { basic802154, staticGts802154 } from './beacon-mac';
import { bypassMac } from './bypass-mac';
import { tmac, tunableMac } from './duty-cycled-macs';
import { lineMobility } from './line-mobility';
import { carsProcess, customizableProcess } from './processes';
import { bypassRouting, multipathRings } from './routing';

export { applications } from './applications';

/** Castalia's modules, by the names that an ini file chooses them with. To add one, write its mapping and list it. */
export const macs: Readonly<Record<string, Mapping>> = {
  BypassMAC: bypassMac,
  TunableMAC: tunableMac,
  TMAC: tmac,
  Basic802154: basic802154,
  StaticGTS802154: staticGts802154,
  BaselineBANMac: baselineBan,
};

export const routings: Readonly<Record<string, Mapping>> = {
  BypassRouting: bypassRouting,
  MultipathRingsRouting: multipathRings,
};

/** Each gives the settings of a `wsn-mobility`, or none for a node that stays. */
export const mobilityManagers: Readonly<Record<string, (module: Module, around: NodeModules) => Settings | undefined>> =
  {
    NoMobilityManager: () => undefined,
    LineMobilityManager: lineMobility,
  };

export const processes: Readonly<Record<string, (module: Module) => Settings>> = {
  CustomizablePhysicalProcess: customizableProcess,
  CarsPhysicalProcess: carsProcess,
};
