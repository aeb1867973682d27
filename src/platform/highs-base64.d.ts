/** The WebAssembly of HiGHS in base 64. scripts/build-highs.js writes the module. */
declare const base64: string;
export default base64;
