// The entry of the threads that Node-RED starts. It shares the command's bundle, which loads much faster than the modules.
require('./load-bundle.js').command.supervisedThread().work();
