import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";

import hre from "hardhat";

export function startHardhat(args, variables) {
  const child = spawn(process.execPath, [require.resolve("hardhat/internal/cli/cli"), ...args], {
    cwd: hre.config.paths.root,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, NO_COLOR: "1", ...variables },
  });
  const result = Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]).then(
    ([stdout, stderr, [code]]) => ({ stdout, stderr, code }),
  );
  return { child, result };
}

export const hardhat = (args, variables) => startHardhat(args, variables).result;
export const deployTo = (network, ...flags) => ["deploy", "--no-compile", "--network", network, ...flags];
