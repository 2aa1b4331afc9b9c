// How much the tests do. `npm run test:versions` asks for "deep" on each framework's newest version,
// and with `all` for "deep" on the others and "exhaustive" on the newest.
const DEPTHS = ['usual', 'deep', 'exhaustive'];
const depth = process.env.TESTWIRE_TEST_DEPTH || 'usual';
if (!DEPTHS.includes(depth)) throw new Error(`TESTWIRE_TEST_DEPTH is one of ${DEPTHS.join(', ')}`);

export const DEEP = depth !== 'usual';
/** For the heaviest tests, as in `test.runIf(EXHAUSTIVE)`. */
export const EXHAUSTIVE = depth === 'exhaustive';
