// The build gives every entry point these imports. That makes the core one chunk instead of twenty,
// each of which would add to the start of every run.
import '../shared/driver/project.js';
import '../shared/run/open-run.js';
