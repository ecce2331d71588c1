/** Nodes that touch nothing outside Node-RED and ignore the wall clock, and so may run during a replay. */
export const SELF_CONTAINED =
  /^(function|change|switch|range|template|rbe|split|join|sort|batch|csv|html|json|xml|yaml|debug|catch|complete|status|link call)$/;

const TIMERS_AND_STRUCTURE = /^(tab|group|comment|inject|delay|trigger|junction|link .*|subflow.*|global-config)$/;

/** Whether a node of this type may reach outside Node-RED, as MQTT, serial, file and exec nodes do. */
export const actsForReal = (type: string): boolean => !SELF_CONTAINED.test(type) && !TIMERS_AND_STRUCTURE.test(type);
