import { execFile } from "node:child_process";
import { delimiter, join, resolve } from "node:path";
import { promisify } from "node:util";

/** The workspace's root. */
export const ROOT = resolve(__dirname, "../..");

/** A user's shell has none of what npm and Hardhat set for this workspace, and no real node, key or database. */
export function userEnvironment(directory = ROOT): NodeJS.ProcessEnv {
  const inherited =
    /^(npm_(command|lifecycle_|package_|config_local_prefix)|INIT_CWD|HARDHAT_|TS_NODE_|NODE_PATH|DEPLOY_|DATABASE_URL)|_RPC_URL$|_PRIVATE_KEY$/;
  const kept = Object.entries(process.env).filter(([name]) => !inherited.test(name));
  // As under `npm run`, the project's own commands come first.
  return {
    ...Object.fromEntries(kept),
    PATH: [join(directory, "node_modules", ".bin"), process.env.PATH].join(delimiter),
  };
}

/** Runs a command and returns its stdout. A failure throws with all that it printed. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: userEnvironment(cwd), maxBuffer: Infinity })).stdout;
  } catch (error) {
    const { message, stdout = "" } = error as Error & { stdout?: string };
    throw Object.assign(new Error(`${message}\n${stdout}`), { stdout });
  }
}
