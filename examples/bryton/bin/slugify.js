import { slugify } from '../src/slugify.js';

const words = process.argv.slice(2);
if (words.length === 0) {
  console.error('usage: slugify WORD...');
  process.exit(2);
}
console.log(slugify(words.join(' ')));
