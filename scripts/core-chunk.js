// The build gives every entry point these imports, so the whole core ends up in one file.
import '../shared/driver/index.js';
import '../shared/index.js';
import '../shared/toolkit.js';
