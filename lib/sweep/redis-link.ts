import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { Redis } from 'ioredis';
import { InputError, messageOf } from '../kernel/errors';
import { release } from '../run/release';
import type { InputFiles, Job, Outcome } from './job';

/** Files by name, compressed and in base 64. */
export type Packed = Readonly<Record<string, string>>;

export interface SentJob extends Omit<Job, 'inputFiles' | 'outputs'> {
  readonly files: Packed;
  readonly seen: InputFiles['seen'];
}

export interface Reply {
  readonly outcome: Outcome;
  /** What the run wrote, by path within its folder. */
  readonly outputs: Packed;
}

/** Another release may give other results, so each has a queue of its own. */
export const queueName = (): string => `motewire-${release()}`;

export const pack = async (bytes: Uint8Array): Promise<string> =>
  (await promisify(gzip)(bytes, { level: 1 })).toString('base64');
export const unpacked = (text: string): Promise<Buffer> => promisify(gunzip)(Buffer.from(text, 'base64'));

/** Left to itself, the client would take a blank or partial address for this machine. */
export function hostOf(url: string): string {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (address && /^rediss?:$/.test(address.protocol) && address.hostname !== '') return address.host;
  throw new InputError('--redis: give an address such as redis://:password@host:6379');
}

/** Fails at once if Redis is not there. From then on it waits for Redis to come back, however long that takes. */
export async function connectRedis(url: string, warn: (text: string) => void): Promise<Redis> {
  const host = hostOf(url);
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => 500,
    disconnectTimeout: 100,
  });
  try {
    await new Promise((resolve, reject) => {
      const timeout = setTimeout(() => reject(new Error('it does not answer')), 10_000).unref();
      redis.on('error', reject);
      redis
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject)
        .finally(() => clearTimeout(timeout));
    });
  } catch (error) {
    redis.disconnect();
    throw new InputError(`cannot use the Redis at ${host}: ${messageOf(error)}`);
  }
  let isUp = true;
  redis.on('reconnecting', () => {
    if (isUp) warn(`lost the Redis at ${host}; waiting for it to come back`);
    isUp = false;
  });
  redis.on('ready', () => (isUp = true));
  return redis;
}
