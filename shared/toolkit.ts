/** The part of the adapter API that is not published: helpers that our own adapters share. */
export { namesOurReporter, ourOptionsIn } from './driver/config-entries.js';
export { hasPrivateApi, isAtLeast, tooOld, type Framework } from './driver/capabilities.js';

export { COVERAGE_CHECK } from './model/account.js';
export { ConsoleOutput } from './model/console-output.js';
export { describeValue, MAX_CAUSE_DEPTH, portableError } from './model/errors/describe.js';
export { FIRST_FRAME, splitStack } from './model/errors/frames.js';
export { REPORTED_AS } from './model/reported-as.js';
export { plainText } from './model/text.js';
export { althoughNoTestFailed, DID_NOT_FINISH, interruptedText } from './model/unfinished.js';
export { UsageError } from './model/usage-error.js';
export { booleanRule, knownOptions, optionsFromText, textOrFalseRule } from './options/check.js';
export { beforeExiting } from './process/exit.js';
export { readSmallFile, warn, warnOnce, writeStderr } from './process/files.js';
export { NodeFlags } from './process/node-flags.js';
export { judgesAmong, loadedClass, verdictOf } from './process/other-reporters.js';
export { builtFile, relativeFile } from './process/paths.js';
export { isWithin, repositoryOf } from './process/repository.js';
export { processSecrets } from './process/secrets/secrets.js';
export { startSelectingRun, writesToStdout } from './start.js';
