import { SHARED } from '../tree/support.js';

/** An `onProgress` that holds a solve up once, since only one that has lasted a while hands nodes to others. */
export function lateStart() {
  let waited = false;
  return () => {
    if (!waited) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, SHARED.rootSleep);
    waited = true;
  };
}
