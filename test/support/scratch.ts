import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';

/** An empty folder outside the checkout, which is removed when the run ends. */
export const scratchFolder = () => mkdtempSync(join(inject('scratch'), 'test-'));

/** The path of a file in such a folder. */
export const scratch = (name: string) => join(scratchFolder(), name);
