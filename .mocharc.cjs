const { availableParallelism } = require('node:os');

module.exports = {
  require: ['tsx/cjs'],
  // It only ends a test that hangs, so it leaves room for files that share a core.
  timeout: 60_000,
  reporter: 'spec',
  exit: true,
  // For the scripts that pass --parallel. Many tests wait for a server or the clock, so one more keeps the cores busy.
  jobs: availableParallelism() + 1,
};
