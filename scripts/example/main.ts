// `npm run example [-- PATH]`: the wagmi example, for the devnet that wrote the description at PATH.
import { existsSync, readFileSync } from "node:fs";

import type { Deployment } from "../../src";
import { messageOf } from "../../src/amounts/errors";
import { serveExample } from "./serve";

async function main(path = ".devnet/devnet.json"): Promise<void> {
  if (!existsSync(path)) throw new Error(`${path} is missing. Start the devnet first: npx hardhat bridge:dev`);
  const { url } = await serveExample(JSON.parse(readFileSync(path, "utf8")) as Deployment);
  console.log(`Open ${url} with a wallet that has one of the devnet's keys, and the devnet's URL for Ethereum.`);
}

main(process.argv[2]).catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
