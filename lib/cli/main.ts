import { Command, CommanderError, Option } from 'commander';
import { describeKinds, fileKinds } from '../run/kinds';
import { release } from '../run/release';
import { InputError } from '../kernel/errors';
import { check } from './check';
import { addGenerateCommand } from './generate';
import { importCommand } from './import';
import { reserveStdout } from './json-output';
import { run } from './run';

const METRIC_HELP = 'the metrics of the table and the plots in --out, with commas between; may be repeated';
const FIGURE_WIDTH_HELP = 'of the figures in --out, such as 180mm or 7in; by default 85mm, which is one column';
const BASELINE_HELP =
  'what the points are compared with, such as mac.protocol=csma; by default the first; may be repeated';
const LABEL_HELP =
  'your words for a flow, a varied parameter or value, a metric or the title of an axis, such as sep-rounds=SEP; may be repeated';
const STRICT_HELP = 'exit with status 3 if a run has findings; the results are still given';

const collect = (text: string, all: string[] | undefined): string[] => [...(all ?? []), text];

function fileCommand(
  program: Command,
  name: string,
  description: string,
  kinds = fileKinds,
  takesSeveral = false,
): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file>', describeKinds(kinds))
    .argument(
      '[arguments...]',
      `${takesSeveral ? 'further files to compare, and then ' : ''}a script's $argv; put -- before any that begins with a dash`,
    )
    .option('--seed <n>', "the seed, in place of the file's")
    .option('--config <sections>', 'of an ini file: A, or A,B joined, or A,[B,C] for two configurations')
    .option('--allow <folder>', 'let a script read and write there too; may be repeated', collect);
}

function scenarioCommand(program: Command, name: string, description: string, takesSeveral = false): Command {
  const sim = new Option(
    '--sim <name>',
    `which simulation, by its wsn-sim or its tab, if the file holds several${takesSeveral ? '; may be repeated' : ''}`,
  );
  return fileCommand(program, name, description, fileKinds, takesSeveral)
    .option('--set <name.param=value>', 'change a parameter of the node with that name or id; may be repeated', collect)
    .option('--until <time>', "simulated time to run, such as 600 or 2h, in place of the flow's duration")
    .addOption(takesSeveral ? sim.argParser(collect) : sim)
    .option('--json', 'print one JSON object and nothing else')
    .hook('preAction', (command) => {
      if (command.opts()['json']) reserveStdout();
    });
}

function addSweepCommands(program: Command, words: readonly string[]): void {
  const commands = (): typeof import('./sweep') => require('./sweep');
  const marked = words.includes('--') ? words.length - words.indexOf('--') - 1 : 0;
  scenarioCommand(program, 'sweep', 'run simulations over parameter values and seeds, and write one report', true)
    .option(
      '--vary <name.param=values>',
      'a list such as 10,20,50 or a range such as 10..50:10; may be repeated',
      collect,
    )
    .option('--runs <n>', "runs at each point, with the seeds N, N+1, ...; by default 10, or an ini file's repeat")
    .option('--baseline <value>', BASELINE_HELP, collect)
    .option('--precision <metric=width>', 'add runs until the 95 % interval is within this, such as delay.mean=5%')
    .addOption(
      new Option(
        '--precision-of <what>',
        "whose interval that is: each point's mean, or its difference from the baseline",
      ).choices(['mean', 'difference']),
    )
    .option('--max-runs <n>', 'where --precision gives up; by default 1000')
    .requiredOption('--out <folder>', 'for the results; a sweep that is already there is resumed')
    .option('--metric <names>', METRIC_HELP, collect)
    .option('--figure-width <length>', FIGURE_WIDTH_HELP)
    .option('--label <name=words>', LABEL_HELP, collect)
    .option('--jobs <n>', 'runs at a time on this machine; by default one a core, or none with --redis')
    .option('--redis <url>', 'hand the runs to the workers of this Redis')
    .option('--input <file>', 'a file that a script reads only during its run; may be repeated', collect)
    .option('--strict', STRICT_HELP)
    .action((file, args, flags) => commands().sweep([file, ...args], marked, flags));
  const reports = (): typeof import('./report') => require('./report');
  program
    .command('report')
    .description("write a sweep's tables, figures and report again from its folder")
    .argument('<folder>', 'the --out of a sweep, or the folder of a sweep node')
    .option('--metric <names>', METRIC_HELP.replace(' in --out', ''), collect)
    .option('--baseline <value>', BASELINE_HELP, collect)
    .option('--figure-width <length>', FIGURE_WIDTH_HELP.replace(' in --out', ''))
    .option('--label <name=words>', LABEL_HELP, collect)
    .option('--rerun', "also make the runs again from the folder's own flows, and compare them; this runs their code")
    .option('--jobs <n>', 'runs at a time with --rerun; by default one a core')
    .option('--out <folder>', 'write there, and leave the folder as it is')
    .option('--json', 'print one JSON object and nothing else')
    .action((folder, flags) => {
      if (flags.json) reserveStdout();
      return reports().report(folder, flags);
    });
  program
    .command('worker')
    .description('make runs for sweeps. It runs the code it is sent, so its Redis must be private')
    .requiredOption('--redis <url>', 'such as redis://:password@host:6379')
    .option('--jobs <n>', 'runs at a time; by default one a core')
    .action((flags) => commands().worker(flags));
}

/** What the threads of a sweep load from the bundle. */
export const sweepThread = (): typeof import('./sweep-thread') => require('./sweep-thread');

/** What the threads that Node-RED starts load from it. */
export const supervisedThread = (): typeof import('./supervised-thread') => require('./supervised-thread');

function createProgram(words: readonly string[]): Command {
  const program = new Command('motewire').description('Simulate sensor networks.').version(release()).exitOverride();
  scenarioCommand(program, 'run', 'run a simulation and print its results')
    .option('--runs <n>', 'repeat with the seeds N, N+1, ... and give 95 % intervals')
    .addOption(new Option('--format <format>', 'of the printed results').choices(['text', 'castalia', 'sca']))
    .option('--out <folder>', 'write tables, plots and report.html there')
    .option('--metric <names>', METRIC_HELP, collect)
    .option('--figure-width <length>', FIGURE_WIDTH_HELP)
    .option('--label <name=words>', LABEL_HELP, collect)
    .option('--messages <file>', 'write every msg that reaches a debug node, as JSON Lines')
    .option(
      '--trace <file>',
      "write the events of the first run's links and radios in ns-2's format, or nam's for a .nam file",
    )
    .option('--pcap <file>', 'write every radio frame of the first run, for Wireshark')
    .option('--explain <packet>', 'print the journey of the application packet with this number, counted from 0')
    .option('--record <file>', 'write all input from outside, with its simulated time')
    .option('--replay <file>', 'repeat a recorded run, offline')
    .option('--realtime', "follow the wall clock, at the flow's speed factor")
    .option('--strict', STRICT_HELP)
    .action(run);
  scenarioCommand(program, 'check', 'validate a simulation and print its effective parameters').action(check);
  addSweepCommands(program, words);
  addGenerateCommand(program);
  const importable = fileKinds.filter(({ importer }) => importer);
  fileCommand(program, 'import', "print another simulator's file as a flow", importable).action(importCommand);
  return program;
}

/** Node.js would end with status 0 when nothing is left that could wake the command. */
function failUnfinished(): void {
  console.error('motewire: the work was left unfinished, because something that it waits for can never happen');
  process.exitCode = 1;
}

/** Returns the exit status: 0 done, 2 bad input, 1 anything else. A command may set another in `process.exitCode`. */
export async function main(args: readonly string[]): Promise<number> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
  process.once('beforeExit', failUnfinished);
  try {
    await createProgram(args).parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    console.error('motewire:', error instanceof InputError ? error.message : error);
    return error instanceof InputError ? 2 : 1;
  } finally {
    process.off('beforeExit', failUnfinished);
  }
}
