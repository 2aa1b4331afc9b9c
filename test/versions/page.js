// The longer tests of the HTML report, in real browsers. They need no other packages.
export default { page: { tests: ['test/setups/page'] } };
