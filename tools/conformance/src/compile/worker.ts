import { parentPort } from 'node:worker_threads';
import { createCompiler } from '@biprism/shader';
import type { Test } from '../piglit/corpus.js';
import { judge } from './judge.js';

const compiler = await createCompiler();
parentPort?.on('message', (test: Test) => parentPort?.postMessage(judge(compiler, test)));
parentPort?.postMessage('ready');
