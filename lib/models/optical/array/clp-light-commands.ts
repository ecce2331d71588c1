import type { Settings } from './messages';
import { sampleRow } from './transfers';
import { sampleHeader } from './clp-reports';
import { oneOf, CommandError, wholeNumber, type Command, type Session, type Target } from './clp-session';
import { hashId, wrapped } from './clp-texts';

const MAX_16_BITS = 65_535;

const switchLed =
  (code: 'on' | 'off' | 'toggle'): Command =>
  (session, word) => {
    const { module } = session;
    const { ids, id, isMe } = session.target(word, 'transmitter');
    module.send(ids, { code });
    const asked = code === 'toggle' ? 'TOGGLED' : code.toUpperCase();
    const state = isMe ? (module.led.on ? 'ON' : 'OFF') : asked;
    session.reply(id === undefined ? `All transmitter modules are ${state}` : `Module ${id} is ${state}`);
  };

function set({ module }: Session, { ids }: Target, settings: Partial<Settings>, reply: string): void {
  module.send(ids, { code: 'set', settings });
  module.print(`\r\nModule ${reply}\r\n`);
}

/** The firmware names itself when `all` is set, and else repeats what was typed. */
const nameOf = ({ module }: Session, { word, isMe }: Target): string =>
  isMe || word === 'all' ? String(module.id) : word;

const setLevel =
  (setting: 'zeroLevel' | 'oneLevel', label: string): Command =>
  (session, word, value) => {
    const [level, target] = [wholeNumber(value, MAX_16_BITS), session.target(word)];
    set(session, target, { [setting]: level }, `${nameOf(session, target)} '${label}' level has been set to ${level}`);
  };

/** The commands of the detector and the LED. */
export const lightCommands: Readonly<Record<string, Command>> = {
  sample(session, word) {
    const { ids, id } = session.target(word, 'receiver');
    session.ask('sample', ids, (answers) =>
      id === undefined
        ? sampleHeader(ids) + sampleRow(ids, new Map(answers))
        : wrapped(`Module ${hashId(id)}: ${answers[0]![1]}`),
    );
  },

  on: switchLed('on'),
  off: switchLed('off'),
  toggle: switchLed('toggle'),

  pulse(session, word, milliseconds) {
    const width = wholeNumber(milliseconds, MAX_16_BITS) / 1e3;
    session.module.send(session.target(word, 'transmitter', { padsId: true }).ids, { code: 'pulse', width });
  },

  pwm(session, word, first, second) {
    const period = wholeNumber(first, MAX_16_BITS);
    const width = wholeNumber(second, period);
    if (period === 0) throw new CommandError();
    const { ids, id, isMe } = session.target(word, 'transmitter', { padsId: true });
    session.module.send(ids, { code: 'pwm', period: period / 1e6, width: width / 1e6 });
    // The firmware works in single precision, which shows in the sixth decimal.
    const shown = (value: number): string => Math.fround(value).toFixed(isMe ? 2 : 6);
    const who = id === undefined ? 'All transmitter modules are' : `Module ${hashId(id)} is`;
    const duty = shown(Math.fround(width / period) * 100);
    session.reply(`${who} transmitting a PWM signal at ${shown(1e6 / period)} Hz and ${duty}% duty cycle.`);
  },

  'set zerolevel': setLevel('zeroLevel', 'zeros'),
  'set onelevel': setLevel('oneLevel', 'ones'),

  'set pdmode'(session, word, value) {
    const [mode, target] = [oneOf(value, 'analog', 'digital'), session.target(word, 'receiver')];
    set(session, target, { digital: mode === 'digital' }, `${nameOf(session, target)} PD mode has been set to ${mode}`);
  },

  'set ledmode'(session, word, kind, coding, bits) {
    const ledMode = oneOf(`${kind} ${coding}`, 'digital ascii', 'digital binary', 'analog binary');
    const [size, target] = [oneOf(bits, '8'), session.target(word, 'transmitter')];
    const name = target.id ?? nameOf(session, target);
    set(session, target, { ledMode }, `${name} LED mode has been set to ${ledMode} ${size} bits/sample.`);
  },

  link(session, first, ...rest) {
    const [receiver, words] = [session.single(first, 'receiver'), rest.filter(Boolean)];
    if (words.length === 0) throw new CommandError();
    const transmitters = [...new Set(words.flatMap((word) => session.target(word, 'transmitter').ids))];
    session.module.send([receiver.id], { code: 'link', transmitters });
    session.reply(`Link RX ${first} TX ${words.join(' ')}`);
  },

  unlink(session, first, second) {
    const receiver = session.single(first, 'receiver');
    session.module.send([receiver.id], { code: 'unlink', transmitters: session.target(second, 'transmitter').ids });
    session.reply(`Unlink RX ${first} TX ${second} `);
  },
};
