// The firmware's fixed replies, byte for byte, slips included.

export const wrapped = (text: string): string => `\n\r${text}\n\r`;
export const hashId = (id: number): string => `#${String(id).padStart(3, '0')}`;

export const UNKNOWN_COMMAND = 'Unknown command!';
export const WRONG_SYNTAX = 'Wrong syntax! Please check the user manual.';
export const STREAM_ADDED = 'Stream added successfully.';
export const STREAM_REFUSED = 'Cannot add the requested stream! All five port-to-port DMA streams are used.';
export const STREAM_WARNING =
  '\n\rWARNING: Once the stream is initiated, this port will be locked and cannot be used unless unlocked by ' +
  'another port!\n\r\n\rContinue? [y/n]\n\r ';
export const FLASHING_ADVICE = 'Please use the "STM Flash Loader Demonstrator" utility to update the firmware.\n\r';
export const CLOSE_THE_PORT = 'If this module is connected directly to PC please close this port first.\n\r';

export function banner(name: 'CLP' | 'CLI'): string {
  const rule = '='.repeat(52);
  const lines = [
    `||              Welcome to MOWE ${name}!              ||`,
    '||          University of Oklahoma 2015.          ||',
    '||                                                ||',
    '||      Please check the project website at       ||',
    '||         http://ouwecad.github.io/MOWE/         ||',
    '||                                                ||',
    '||   Type help for a list of available commands.  ||',
  ];
  return `\n\r\n\r${[rule, rule, ...lines, rule, rule].join('\n\r')}\n\n\r`;
}

const ANY = '#XXX (ID/alias/me/all)';
const NO_LED = 'The indicator LED is toggled at each sample. Use --noled to turn it off.';

// prettier-ignore
const HELP_ENTRIES = [
  ['info', 'List information about this array.'],
  ['status #XXX', 'Get module #XXX (ID/alias/me) status.'],
  ['help', 'List available commands.'],
  ['name #XXX CoolName', "Assign the alias name 'CoolName' to module #XXX."],
  ['ping #XXX', `Ping module ${ANY}.`],
  ['sample #XXX', `Read one sample from receiver ${ANY}.`],
  ['stream #XXX PortX PortY', 'Inter-module streaming in module #XXX (ID/alias/me) from PortX to PortY.',
    'If PortY is not mentioned, then PortX is streamed in/out the front-end.'],
  ['stream #XXX #YYY', 'Intra-module streaming from module #XXX to module #YYY.'],
  ['read #XXX rate port --noled', `Read data from receiver ${ANY} into 'port' using the 'rate' sample rate.`, NO_LED],
  ['write #XXX rate port --noled', `Write data to transmitter ${ANY} from 'port' using the 'rate' sample rate.`, NO_LED],
  ['on #XXX', `Turn transmitter ${ANY} on.`],
  ['off #XXX', `Turn transmitter ${ANY} off.`],
  ['toggle #XXX', `Toggle transmitter ${ANY}.`],
  ['pulse #XXX width', `Output a single pulse on transmitter ${ANY} with 'width' in ms.`],
  ['pwm #XXX period width', `Output a PWM single pulse on transmitter ${ANY} with 'period' and 'width' in micro seconds.`],
  ['stop #XXX (pwm)', `Stop a stream/read/write process to/from module ${ANY}.`, "Use 'pwm' to stop a transmitter PWM output."],
  ['pause #XXX', `Pause a stream/read/write process to/from module ${ANY}.`],
  ['resume #XXX', `Resume a stream/read/write process to/from module ${ANY}.`],
  ['set zerolevel #XXX level', `Set the detector threshold for 'zeros' in receiver ${ANY} to the 'level' in ADC units.`],
  ['set onelevel #XXX level', `Set the detector threshold for 'ones' in receiver ${ANY} to the 'level' in ADC units.`],
  ['reset #XXX', `Reset module ${ANY}.`],
  ['update #XXX', 'Force module #XXX (ID/alias/me) into bootloader mode for firmware upgrade.'],
  ['route #XXX #YYY', "Calculate the shortest route between two modules using Dijkstra's algorithm (source, destination)."],
  ['set pdmode #XXX analog/digital', `Set the photodiode mode in receiver ${ANY} to analog or digital.`,
    'This applies to sampling and reading commands. Digital values will use the onelevel and zerolevel parameters.'],
  ['set ledmode #XXX analog/digital binary/ascii 8/16',
    `Set the front-end LED mode in transmitter ${ANY} to output zeros and ones from the incoming stream directly` +
    '(digital) or digitize the incoming stream using the onelevel and zerolevel parameters (analog). The stream is ' +
    "read as 'binary' or 'ascii' data and each sample is '8' or '16' bits."],
  ['com long/short', "Setup commands format 'long' or 'short'."],
];

export const HELP = `\n\n\rAvailable commmands (all lower case):\n\n\r${HELP_ENTRIES.map(
  ([syntax, ...lines]) => `${syntax}\n\r..... ${lines.join('\n\r      ')}\n\n\r`,
).join('')}`;
