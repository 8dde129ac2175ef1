// npm runs this before it packs, and when it installs from a git URL, and both need dist/. It also runs it after
// `npm ci` in a clone, and before every `npx goliath-bridge` there, where everything works from the sources.
const { spawnSync } = require("node:child_process");

if (!["ci", "exec"].includes(process.env.npm_command)) {
  // To stderr, because `npm pack` prints the tarball's name on stdout.
  process.exit(spawnSync("npm run build", { stdio: ["ignore", 2, 2], shell: true }).status ?? 1);
}
