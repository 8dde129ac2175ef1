import { existsSync } from "node:fs";
import { join } from "node:path";

import { ZeroAddress } from "ethers";

import { BridgeError, formatRpcAmount, RPC_PER_TINYXCN, toChecksumAddress } from "../../amounts";
import { connectNode } from "../../deployment/connect-node";
import { isNetworkName, NETWORKS } from "../../deployment/networks";
import { Environment } from "../../files/environment";
import { shortPath } from "../../files/short-path";
import { balanceProbe } from "../../sdk/balance-in-evm";
import { type CommandContext, defineCommand, positional, type ValuesOf } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { devnetPath } from "../find-deployment";
import { invalidFlag, readAddress } from "../flag-values";
import { KEY_FLAGS, READING_FLAGS } from "../shared-flags";

const FLAGS = {
  ...READING_FLAGS,
  ...KEY_FLAGS,
  address: positional("An account on Goliath (default: the key's, or the network's first)", readAddress),
};

type Ask = (method: string, params: unknown[]) => Promise<unknown>;

interface Source {
  label: string;
  ask: Ask;
  defaultAddress(): Promise<string | undefined>;
}

/** The caller's own connection if it has one, and otherwise the node in the network's RPC variable. */
async function connectToNetwork({ provider, network = "", project }: CommandContext): Promise<Ask | undefined> {
  if (provider !== undefined) return (method, params) => provider.request({ method, params });
  if (!isNetworkName(network)) return undefined;
  const facts = NETWORKS[network];
  const node = await connectNode(facts, new Environment(join(project.root, ".env")).rpcUrl(facts));
  return (method, params) => node.provider.send(method, params);
}

/** A balance needs no bridge, so `--network` alone means that network's node. */
async function chooseSource(args: ValuesOf<typeof FLAGS>, context: CommandContext): Promise<Source> {
  const isDevnet = context.network === undefined && existsSync(devnetPath(context.project));
  const ask = args.deployment === undefined && !isDevnet ? await connectToNetwork(context) : undefined;
  if (ask !== undefined) {
    if ((args.account ?? args.keyVariable) !== undefined) {
      throw invalidFlag("--account, --key-variable", "they need a deployment. Give the address");
    }
    const defaultAddress = async (): Promise<string | undefined> => ((await ask("eth_accounts", [])) as string[])[0];
    return { label: `the network ${context.network ?? "hardhat"}`, ask, defaultAddress };
  }
  const bridges = new DeployedBridges(args, context);
  const end = await bridges.endOn("goliath");
  return {
    label: `goliath of ${shortPath(bridges.chosen.path)}`,
    ask: (method, params) => end.provider.send(method, params),
    defaultAddress: () => bridges.keys.wallet(end, "user").getAddress(),
  };
}

export default defineCommand({
  flags: FLAGS,

  async run(args, context) {
    const source = await chooseSource(args, context);
    const { label, ask } = source;
    const account = args.address ?? (await source.defaultAddress());
    if (account === undefined) throw invalidFlag("address", `missing, and ${label} has no accounts`);

    const address = toChecksumAddress(account);
    const block = await ask("eth_blockNumber", []);
    const rpc = BigInt((await ask("eth_getBalance", [address, block])) as string);
    const tinyxcn = BigInt(
      (await ask("eth_call", [{ from: ZeroAddress, data: balanceProbe(address) }, block])) as string,
    );
    if (tinyxcn * RPC_PER_TINYXCN !== rpc) {
      const figures = `${rpc} over RPC and ${tinyxcn} in the EVM`;
      throw new BridgeError(`${address} has ${figures}, so ${label} does not count in tinyxcn`, "NOT_GOLIATH");
    }
    const xcn = formatRpcAmount(rpc);
    context.terminal.say(`${address} has ${xcn} XCN on ${label}`);
    context.terminal.table([
      ["  Over RPC", String(rpc), "18 decimals, as eth_getBalance gives it"],
      ["  In the EVM", String(tinyxcn), "tinyxcn, as address.balance gives it"],
    ]);
    return { address, xcn, tinyxcn, rpc };
  },
});
