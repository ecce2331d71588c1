import { banner, FLASHING_ADVICE, CLOSE_THE_PORT } from './clp-texts';
import { MAX_LINE, type Module, type Shell } from './module';

const SEE_HELP = '  Enter "help" to view a list of available commands.\r\n\r\n';
const PROMPT = '\r\n[Press ENTER to execute the previous command again]\r\n>';
const TICKS_PER_SECOND = 1000;
const STACK_WORDS = 128;

interface CliCommand {
  readonly help: string;
  readonly parameters: number;
  run(module: Module): string;
}

const tasksOf = ({ modulePorts }: Module): string[] => [
  'DefaultTask',
  ...modulePorts.map(({ port }) => `P${port}Task`),
  'FrontEndTask',
];
const isRunning = (module: Module, task: string): boolean => task === `P${module.pcPort}Task`;

// No scheduler is simulated: the tables have the firmware's form, and nominal figures.
function taskStats(module: Module): string {
  const rows = tasksOf(module).map((task, index) => {
    const cells = [isRunning(module, task) ? 'R' : 'B', task === 'FrontEndTask' ? 4 : 3, STACK_WORDS, index + 1];
    return `${task}\t\t${cells.join('\t')}\r\n`;
  });
  return `Task          State  Priority  Stack\t#\r\n${'*'.repeat(48)}\r\n${rows.join('')}`;
}

function runTimeStats(module: Module): string {
  const ticks = Math.floor((module.array.context.kernel.now - module.bootedAt) * TICKS_PER_SECOND);
  const rows = tasksOf(module).map(
    (task) => `${task}\t\t${task === 'DefaultTask' ? `${ticks}\t\t100%` : '0\t\t<1%'}\r\n`,
  );
  return `Task            Abs Time      % Time\r\n${'*'.repeat(40)}\r\n${rows.join('')}`;
}

const COMMANDS: Readonly<Record<string, CliCommand>> = {
  help: {
    help: 'Lists all the registered commands',
    parameters: 0,
    run: (module) => [...commandsOf(module)].map(([name, { help }]) => `${name}:\r\n ${help}\r\n\r\n`).join(''),
  },
  'task-stats': { help: 'Displays a table showing the state of each FreeRTOS task', parameters: 0, run: taskStats },
  'run-time-stats': {
    help: 'Displays a table showing how much processing time each FreeRTOS task has used',
    parameters: 0,
    run: runTimeStats,
  },
  ping: { help: 'Pings a module', parameters: 1, run: ({ id }) => `Hi from module ${id}\r\n` },
  sample: {
    help: 'Samples a receiver module',
    parameters: 1,
    run: (module) => `Module ${module.id} = ${module.sample()}\n\r`,
  },
  update: {
    help: 'Puts the module in bootloader mode to update its firmware',
    parameters: 1,
    run(module) {
      module.print(
        `Update firmware for module ${module.id}\n\r\n\rThis module will be forced into bootloader mode.\n\r` +
          `${FLASHING_ADVICE}\n\t*** Important ***\n\r${CLOSE_THE_PORT}`,
      );
      module.enterBootloader();
      return '';
    },
  },
};

function commandsOf({ kind }: Module): Map<string, CliCommand> {
  return new Map(Object.entries(COMMANDS).filter(([name]) => name !== 'sample' || kind === 'receiver'));
}

/** The command line of the FreeRTOS firmware. It echoes, and reaches only its own module. */
export class RtosCli implements Shell {
  readonly banner = `${banner('CLI')}>`;
  private line = '';
  private previous = '';

  constructor(private readonly module: Module) {}

  key(character: string): void {
    if (character === '\n') return;
    this.module.print(character === '\r' ? '\r\n' : character);
    if (character === '\r') {
      this.previous = this.line || this.previous;
      this.line = '';
      this.module.print(this.run(this.previous) + PROMPT);
    } else if (character === '\b' || character === '\x7f') this.line = this.line.slice(0, -1);
    else if (this.line.length < MAX_LINE) this.line += character;
  }

  private run(line: string): string {
    const [name = '', ...rest] = line.split(' ');
    const command = commandsOf(this.module).get(name === 'run-stats' ? 'task-stats' : name);
    if (!command) return `Command not recognised.${SEE_HELP}`;
    if (rest.filter(Boolean).length !== command.parameters) return `Incorrect command parameter(s).${SEE_HELP}`;
    return command.run(this.module);
  }
}
