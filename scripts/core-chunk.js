// The build gives every entry point these import '../shared/driver/index.js';
import '../shared/index.js';
import '../shared/toolkit.js';
