import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PACK } from '../support/installed';
import { runProgram } from '../support/programs';
import { ROOT } from '../support/system';

/** Two nodes on a link of 1 Mb/s, whose delay is the script's argument. A ping has 64 bytes. */
export const PING_SCRIPT = `set ns [new Simulator]
set a [$ns node]
set b [$ns node]
$ns duplex-link $a $b 1Mb [lindex $argv 0] DropTail
Agent/Ping instproc recv {from rtt} { puts "round trip $rtt ms" }
set p [new Agent/Ping]
set q [new Agent/Ping]
$ns attach-agent $a $p
$ns attach-agent $b $q
$ns connect $p $q
$ns at 0.1 "$p send"
$ns at 1 "exit 0"
$ns run
`;

/** Makes the built package, RxJS and Node's types importable from a folder. */
export function linkPackages(folder: string) {
  for (const name of [PACK, 'rxjs', '@types/node']) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(name === PACK ? ROOT : join(ROOT, 'node_modules', name), link, 'junction');
  }
}

/** Writes TypeScript files into a folder and compiles them in strict mode, the package's declarations included. */
export function compile(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const compilerOptions = {
    strict: true,
    module: 'node20',
    target: 'es2023',
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: Object.keys(files) }));
  const { stdout, status } = runProgram(join(ROOT, 'node_modules/.bin/tsc'), ['-p', folder]);
  assert.deepEqual([stdout, status], ['', 0]);
}

export function printedBy(folder: string, file: string): string {
  const { stdout, stderr, status } = runProgram(process.execPath, [file], { cwd: folder });
  assert.deepEqual([stderr, status], ['', 0]);
  return stdout;
}
