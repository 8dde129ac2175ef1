import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";

/** The commit that users have: its interfaces stay, and what it wrote opens. */
export const RELEASE = "bd57359";

export const ROOT = join(__dirname, "..", "..");

/** Inside the workspace, so that it finds the packages that are installed. */
export const RELEASED_ROOT = join(ROOT, "cache", `release-${RELEASE}`);

function unpack() {
  mkdirSync(join(ROOT, "cache"), { recursive: true });
  const draft = mkdtempSync(`${RELEASED_ROOT}-`);
  const input = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x", "-C", draft], { input });
  try {
    renameSync(draft, RELEASED_ROOT);
  } catch {
    // Another worker was quicker.
    rmSync(draft, { recursive: true });
  }
}

/** A module of the release itself. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const fromRelease = (path) => require(join(RELEASED_ROOT, path));

/** A suite that runs the release's own code. It is skipped in a copy with no history, except in CI. */
export function describeAgainstRelease(title, suite) {
  const hasHistory = spawnSync("git", ["cat-file", "-e", RELEASE], { cwd: ROOT }).status === 0;
  if (!hasHistory && !process.env.CI) return describe.skip(`${title} (needs commit ${RELEASE})`, suite);
  describe(title, function () {
    this.timeout(300_000);
    before(() => existsSync(RELEASED_ROOT) || unpack());
    suite();
  });
}
