import { readFileSync } from 'node:fs';
import { solve } from 'branch-and-price';
import binPacking from './problem.js';

const instance = JSON.parse(readFileSync(new URL('items.json', import.meta.url), 'utf8'));
const result = await solve(binPacking(instance), { threads: 2 });
console.log(`${result.status}: ${result.objective} bins, on ${result.threads} threads`);
