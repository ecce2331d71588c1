import type { CommandTable } from '../core/command';
import { controlCommands } from './control';
import { dictCommands } from './dicts';
import { fileCommands } from './files';
import { formatCommands } from './format';
import { listCommands } from './lists';
import { regexpCommands } from './regexps';
import { scanCommands } from './scan';
import { stringCommands } from './strings';
import { variableCommands } from './variables';

export const BUILT_INS: readonly CommandTable[] = [
  controlCommands,
  dictCommands,
  fileCommands,
  formatCommands,
  listCommands,
  regexpCommands,
  scanCommands,
  stringCommands,
  variableCommands,
];
