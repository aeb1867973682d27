// AssemblyScript, compiled to ../kernel.wasm by scripts/build-kernel.js and driven by ../kernel.ts.
export { searchByClients } from './by-clients';
export { searchByServices } from './by-services';
export {
  bases,
  breakEvens,
  clientBytes,
  layOut,
  members,
  needs,
  resetWork,
  serviceBytes,
  setThreshold,
  sparedBy,
  sparing,
  weights,
} from './state';
