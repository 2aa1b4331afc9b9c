#!/usr/bin/env node
/** Built on its own and kept small, so that the child can boot while the rest of this one loads. */
import { pathToFileURL } from 'node:url';
import { builtFile } from '../../shared/paths.js';
import type * as Program from './program.entry.js';
import { Host } from './run/host.js';
import { FRAMEWORKS } from './run/request.js';

const args = process.argv.slice(2);
const host = new Host();
if (FRAMEWORKS.some((name) => name === args[0])) host.warmUp();

const { main } = (await import(pathToFileURL(builtFile('cli-program.js')).href)) as typeof Program;
await main(args, host);
await host.close();
