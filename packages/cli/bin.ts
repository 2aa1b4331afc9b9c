#!/usr/bin/env node
import { pathToFileURL } from 'node:url';
import { builtFile } from '../../shared/process/paths.js';
import type * as Program from './program.entry.js';

const { main } = (await import(pathToFileURL(builtFile('cli-program.js')).href)) as typeof Program;
await main(process.argv.slice(2));
