import { delimiter, dirname } from "node:path";

import { foundryBinary } from "../harness/anvil";
import type { EmptyProject } from "../package/empty-project";
import { withService } from "../package/service";
import { step } from "../package/steps";
import { expectOutput, KEY, NODE_IS_READY } from "./project";

/** Holds what docs/toolchains.md says of Foundry. */
async function useFoundry(project: EmptyProject, url: string): Promise<void> {
  const path = (["cast", "forge"] as const).map((tool) => dirname(foundryBinary(tool, project.directory)));
  const foundry = (line: string, ...patterns: RegExp[]): Promise<string> =>
    expectOutput(project, `export ETH_RPC_URL=${url} PATH="${path.join(delimiter)}:$PATH"; ${line}`, ...patterns);
  const signed = `--private-key ${KEY}`;

  const created = await foundry(`forge create contracts/Jar.sol:Jar --broadcast ${signed}`, /Deployed to/);
  const jar = /Deployed to: (0x\w+)/.exec(created)?.[1] ?? "";
  const held = `cast call ${jar} "heldTinyxcn()(uint256)"`;
  await foundry(`cast send ${jar} "tip()" --value 2ether ${signed}`, /status +1/);
  await foundry(held, /^200000000 /m);
  await foundry(`cast balance ${jar}`, /^2000000000000000000$/m);
  await foundry(`cast send 0x${"12".repeat(20)} --value 1ether ${signed}`, /status +1/);

  const script = `forge script script/Tip.s.sol --rpc-url ${url} --broadcast --slow --skip-simulation ${signed}`;
  await foundry(`! ${script} --sig "runAndCheck(address)" ${jar}`, /Not tinyxcn/);
  await foundry(`${script} --sig "run(address)" ${jar}`);
  await foundry(held, /^300000000 /m);
}

export async function checkFoundry(project: EmptyProject): Promise<void> {
  await step("cast, forge create and forge script work against the command's node", () =>
    withService(project, "goliath-bridge node --port 0", NODE_IS_READY, (url) => useFoundry(project, url)),
  );
}
