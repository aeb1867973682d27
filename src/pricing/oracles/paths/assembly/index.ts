// AssemblyScript. What ../wasm.ts calls.
export { hasListedAll, list, startListing } from './listing';
export { addCut, countAt, keepAt, keepOver, setMarks } from './marks';
export { allocate, bytesInUse, freeAll, restartMeter } from './memory';
export { setArcs, setResources, setStates, setTies } from './network';
export {
  complete,
  hasRunAway,
  joinHalves,
  markUseful,
  meet,
  startJoins,
  startPass,
  takeRunaway,
} from './pass';
export { startWalks, walk } from './tabu';
