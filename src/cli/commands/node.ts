import { type NetworkName, NETWORKS } from "../../deployment/networks";
import { defineCommand, option, toggle, withDefault } from "../../operator/command";
import { invalidFlag, oneOf, readPort } from "../../operator/flag-values";
import { loadWithEvm } from "../load-evm";
import { serve } from "../serve";

const NAMES = Object.keys(NETWORKS) as NetworkName[];

export default defineCommand({
  flags: {
    port: withDefault(8545, option("port", "Port on 127.0.0.1; 0 picks a free one", readPort)),
    network: withDefault("goliath", option("name", `The chain to stand in for: ${NAMES.join(", ")}`, oneOf(NAMES))),
    realistic: toggle("Give Goliath the real network's delays and request limits"),
  },

  run({ port, network: name, realistic }, { terminal }) {
    const network = NETWORKS[name];
    if (realistic && network.side !== "goliath") throw invalidFlag("--realistic", `it is for Goliath, not ${name}`);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- ts-node cannot serve `import()` of a .ts file
    const nodes = loadWithEvm(() => require("../../devnet/lone-node") as typeof import("../../devnet/lone-node"));

    return serve(async () => {
      const node = await nodes.startLoneNode(network, { port, realistic });
      terminal.table([["Account", "Address", "Private key"], ...node.accounts.map(Object.values<string>)]);
      terminal.say();
      terminal.say(
        "Everybody knows these keys, and what is signed here is valid on the live chain. Never use a real key.",
      );
      if (network.side === "goliath") terminal.say("XCN has 8 decimals inside the EVM, and 18 over RPC.");
      terminal.say(`A local ${name} (chain ${network.chainId}) is at ${node.url}. Ctrl-C stops it.`);
      return { stop: () => node.close() };
    });
  },
});
