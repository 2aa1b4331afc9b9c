#!/usr/bin/env node
/** Built on its own and kept small, so that the child can boot while the rest of this one loads. */
import { pathToFileURL } from 'node:url';
import { builtFile } from '../../shared/process/paths.js';
import type * as Program from './program.entry.js';
import { ChildSpawner } from './supervise/spawner.js';
import { FRAMEWORKS } from './supervise/request.js';

const args = process.argv.slice(2);
const spawner = new ChildSpawner();
if (FRAMEWORKS.some((name) => name === args[0])) spawner.warmUp();

const { main } = (await import(pathToFileURL(builtFile('cli-program.js')).href)) as typeof Program;
await main(args, spawner);
await spawner.close();
