#!/usr/bin/env node
import { assertEqual, done, nest, refute, set } from 'testwire/bryton';
import { slugify } from '../src/slugify.js';

const titles = { 'Crème brûlée': 'creme-brulee', '  10 Downing St. ': '10-downing-st' };

set('titles', Object.keys(titles).length);
for (const [title, slug] of Object.entries(titles)) {
  nest(title, () => {
    assertEqual(slugify(title), slug, 'slug');
    refute(slugify(title).includes('--'), 'double-hyphen');
  });
}
done();
