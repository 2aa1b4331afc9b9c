/** What is taken for a secret in a command line. Only its name or its shape can say so. */

export const HIDDEN = '***';

const NAME = String.raw`[\w.-]{0,60}?(?:token|secret|passw(?:or)?d|passphrase|credential|cookie|(?:api|access|private)[-_]?key|(?<![a-z])(?:key|pass|pwd|auth|pat|dsn))s?`;
const VALUE = String.raw`"[^"]*"|'[^']*'|[^\s'"&;]+`;

/** In each, group 1 is what leads up to the secret, and group 2 the secret. */
const WITHIN_A_WORD = [
  String.raw`(\bauthorization["']?[:=] ?["']?(?:\w+ )?|\bbearer )([^\s'"]+)`,
  String.raw`(\b${NAME}(?:_\w{1,20})?=|\b${NAME}["']?: ?|(?<!\S)--(?!no-)${NAME} +(?!-))(${VALUE})`,
  String.raw`(://[^\s/:@]*:)([^\s/]+)(?=@)`,
  String.raw`()\b((?:gh[pousr]_|github_pat_|glpat-|npm_|xox[abp]-|sk[-_]live[-_])[a-z\d][\w-]*\d[\w-]{10,})`,
].map((source) => new RegExp(source, 'gi'));

const FLAG = new RegExp(`^--(?!no-)${NAME}$`, 'i');
const ASSIGNMENT = new RegExp(String.raw`^(${NAME}(?:_\w{1,20})?=)(.+)$`, 'is');
const VARIABLE = /(token|secret|passw(or)?d|(api|access|private)_?key)$/i;
/** A shorter value of a variable is more likely a stand-in, such as `postgres`. */
const SHORTEST_VARIABLE = 12;

/** The values of the variables whose names call them secret. */
export function secretsInEnvironment(env: NodeJS.ProcessEnv): string[] {
  return Object.keys(env)
    .flatMap((name) => (VARIABLE.test(name) && env[name]) || [])
    .filter((value) => value.length >= SHORTEST_VARIABLE);
}

/** The words with `***` in the place of each secret, and those secrets. */
export function withoutSecrets(words: readonly string[]): { words: string[]; secrets: string[] } {
  const secrets: string[] = [];
  const hide = (_: string, lead: string, secret: string): string => {
    secrets.push(secret.replace(/^(["'])(.*)\1$/s, '$2'));
    return lead + HIDDEN;
  };
  const hidden = words.map((word, at) => {
    if (FLAG.test(words[at - 1] ?? '') && !/^(-|$)/.test(word)) return hide('', '', word);
    // What follows -c is a script, in which a value ends at a blank.
    if (words[at - 1] !== '-c' && ASSIGNMENT.test(word)) return word.replace(ASSIGNMENT, hide);
    return WITHIN_A_WORD.reduce((text, pattern) => text.replace(pattern, hide), word);
  });
  return { words: hidden, secrets };
}
