// `npm run test:unit`: the part of `npm test` that is quick and needs no system program.
const { availableParallelism } = require('node:os');

// See requireProgram in support/system.ts.
process.env.MOTEWIRE_UNIT_TESTS = 'true';

module.exports = {
  ...require('../.mocharc.cjs'),
  jobs: availableParallelism(),
  spec: 'test/**/*.test.ts',
  ignore: [
    // These start Node-RED, a browser or the command for most of their tests.
    'test/{cli,e2e,report}/**',
    'test/nodes/host-*',
    'test/formats/ns2/{labs,mannasim,wireless,tcl/tclsh}.test.ts',
    'test/library/{guide,loaders}.test.ts',
    'test/release/routes.test.ts',
    // These make many long runs.
    'test/{,release/}examples.test.ts',
    'test/examples-canvas.test.ts',
    'test/library/{events,operators,own-models}.test.ts',
    'test/models/{lifetime-estimate,pairs,phy/independence,video/camera}.test.ts',
    'test/robustness/**',
  ],
};
