const NO_ADDRESS_SPACE =
  'HiGHS and other WebAssembly cannot load: each thread needs about 20 GB of address space, though little of it ' +
  'is used. Lift the limit on virtual memory (ulimit -v), or use fewer threads.';
const TURNED_OFF =
  'HiGHS and other WebAssembly cannot load: this Node runs without WebAssembly, as it does with --jitless.';

/** How the message starts for any other cause. */
export const CANNOT_LOAD = 'HiGHS cannot load: ';

/**
 * Says why WebAssembly cannot load, if that is what an error is about; otherwise null. It goes by the message,
 * which outlasts both the way between threads and the wrapping of a plug-in's exception.
 */
export function whyUnavailable(error: unknown): string | null {
  const message = error instanceof Error ? error.message : '';
  if (message.startsWith(CANNOT_LOAD)) return message;
  if (message.includes(TURNED_OFF) || message.includes('WebAssembly is not defined')) return TURNED_OFF;
  const refused = /WebAssembly\.\w+\(\): (Out of memory|could not allocate memory)/.test(message);
  return refused || message.includes(NO_ADDRESS_SPACE) ? NO_ADDRESS_SPACE : null;
}
