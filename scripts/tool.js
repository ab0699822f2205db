// node scripts/tool.js TOOL [ARGUMENTS]: runs a development tool, installing first if need be.
import { orExit, runTool } from './checkout.js';
import { installIfStale } from './dependencies.js';

orExit(() => {
  const [name, ...args] = process.argv.slice(2);
  if (!name) throw new Error('Name the tool to run.');
  installIfStale();
  process.exitCode = runTool(name, args, 'inherit');
});
