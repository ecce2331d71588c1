import type { Control } from './messages';
import { sampleHeader } from './clp-reports';
import { oneOf, CommandError, type Command, type Session } from './clp-session';
import { hashId, STREAM_ADDED, STREAM_REFUSED, STREAM_WARNING } from './clp-texts';

const CLOCK = 48e6;
/** The timer counts the clock in 32 bits. */
const LEAST_RATE = CLOCK / 2 ** 32;

/** Measured on the hardware at these three baud rates. Below the first it is taken to be in proportion. */
function mostSamplesPerSecond(baud: number): number {
  if (baud >= 2_000_000) return 3000;
  return baud >= 921_600 ? 2000 : Math.min(1000, (1000 * baud) / 115_200);
}

/** The rate, port and flag of `read` and `write`. The indicator LED that the flag is for is not modelled. */
function transferArguments(
  session: Session,
  [rate = '', port, flag]: (string | undefined)[],
): { port: number; period: number; pace: string } {
  const { config, context } = session.module.array;
  const asked = /^[\d.]+$/.test(rate) ? Number(rate) : NaN;
  if (!(asked >= LEAST_RATE)) throw new CommandError();
  if (flag) oneOf(flag, '--noled');
  const used = Math.min(asked, mostSamplesPerSecond(config.baud));
  if (used < asked)
    context.warn(`a read or write was slowed to ${used} samples a second, the most at ${config.baud} baud`);
  return {
    port: session.port(port),
    period: Math.floor(CLOCK / used) / CLOCK,
    pace: `at a rate of ${Math.fround(used).toFixed(6)} Hz`,
  };
}

function control(session: Session, code: Control, word: string | undefined): void {
  const { module } = session;
  const { ids } = session.target(word);
  if (module.transfers.job?.targets.every((id) => ids.includes(id))) module.transfers.controlJob(code);
  module.send(ids, { code });
}

/** Checks the arguments of `stream`, and returns the act of starting it. */
function prepareStream(session: Session, word?: string, first?: string, second?: string): () => void {
  const { module } = session;
  if (!/^p[1-6c]$/.test(first ?? '')) {
    const end = session.single(first, 'transmitter').id;
    const start = session.single(word, 'receiver').id;
    if (!module.array.routes.path(start, end)) throw new CommandError();
    return () => module.send([start], { code: 'module-stream', start, end });
  }
  const owner = session.single(word);
  const [from, to] = [session.port(first, owner), second ? session.port(second, owner) : undefined];
  if (owner !== module) return () => module.send([owner.id], { code: 'stream', from, to });
  return () => {
    session.reply(module.startStream(from, to) ? STREAM_ADDED : STREAM_REFUSED);
    module.releaseLockedPort();
  };
}

/** The commands that move samples and bytes. */
export const dataCommands: Readonly<Record<string, Command>> = {
  read(session, word, ...rest) {
    const { module } = session;
    const { port, period, pace } = transferArguments(session, rest);
    const { ids, id } = session.target(word, 'receiver');
    if (id === undefined) {
      module.print(sampleHeader(ids));
      if (ids.length > 0) module.transfers.readRows(ids, period, port);
    } else {
      session.reply(`Reading from ${hashId(id)} to port P${port} ${pace}`);
      module.transfers.readOne(id, period, port);
    }
  },

  write(session, word, ...rest) {
    const { module } = session;
    const { port, period, pace } = transferArguments(session, rest);
    const { ids, id, isMe } = session.target(word, 'transmitter');
    session.reply(`Writing to ${id === undefined ? 'all transmitters' : hashId(id)} from port P${port} ${pace}`);
    module.transfers.write(ids, period, port);
    if (!isMe) return;
    module.print('This port will be locked. Please use another port to unlock it.\n\r');
    module.pcPort = undefined;
  },

  stop(session, word, what) {
    if (what) session.module.send(session.target(word).ids, { code: `stop-${oneOf(what, 'pwm')}` });
    else control(session, 'stop', word);
  },
  pause: (session, word) => control(session, 'pause', word),
  resume: (session, word) => control(session, 'resume', word),

  stream(session, word, first, second) {
    session.onYes = prepareStream(session, word, first, second);
    session.module.print(STREAM_WARNING);
  },
};
