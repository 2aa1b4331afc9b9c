// Drives the installed Firefox over Marionette, its own protocol for WebDriver's commands.
// Playwright needs a Firefox of its own, or one that is newer than the ESR.
import { connect } from 'node:net';
import { FIREFOX } from '../support/programs.js';
import { killGroup, Project, waitFor } from '../support/project.js';

const PREFERENCES = {
  // Firefox then picks a free port, and writes it to a file in the profile.
  'marionette.port': 0,
  // A new profile would otherwise call on its maker's servers.
  'network.dns.disabled': true,
};

/** Each message is its length in bytes, a colon and JSON. */
async function* messagesOf(socket) {
  let held = Buffer.alloc(0);
  for await (const chunk of socket) {
    held = Buffer.concat([held, chunk]);
    for (let colon; (colon = held.indexOf(':')) > 0;) {
      const end = colon + 1 + Number(held.subarray(0, colon));
      if (held.length < end) break;
      yield JSON.parse(held.subarray(colon + 1, end));
      held = held.subarray(end);
    }
  }
}

/** Resolves to `send(command, parameters)`, which takes one command at a time. */
export async function startFirefox({ onTestFinished }) {
  const lines = Object.entries(PREFERENCES).map(([name, x]) => `user_pref("${name}", ${x});\n`);
  const home = new Project({ 'profile/user.js': lines.join('') });
  const flags = ['--headless', '--marionette', '--no-remote', '--profile', home.path('profile')];
  const { child, result } = home.start([FIREFOX, ...flags], { stdio: 'ignore' });
  onTestFinished(() => (killGroup(child), result));

  const portFile = 'profile/MarionetteActivePort';
  await waitFor(() => home.has(portFile) && home.read(portFile), 'Firefox to listen');
  const socket = connect(Number(home.read(portFile)), '127.0.0.1');
  onTestFinished(() => socket.destroy());
  const messages = messagesOf(socket);
  await messages.next();

  let count = 0;
  const send = async (command, parameters = {}) => {
    const json = JSON.stringify([0, ++count, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(json)}:${json}`);
    const [, , error, answer] = (await messages.next()).value;
    if (error) throw new Error(`${command}: ${error.error}: ${error.message}`);
    return answer?.value;
  };
  await send('NewSession');
  return send;
}
