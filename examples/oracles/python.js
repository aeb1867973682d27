import { fileURLToPath } from 'node:url';
import { programOracle } from 'branch-and-price';

const script = fileURLToPath(new URL('knapsack.py', import.meta.url));

export default programOracle('python', ['python3', script], { module: import.meta.url });
