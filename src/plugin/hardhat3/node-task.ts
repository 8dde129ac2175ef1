import { computeAddress } from "ethers";

import { formatTinyxcn } from "../../amounts/xcn";
import { defaultAccounts, genesisAccountsOf } from "../../simulator/hardhat3";
import { RpcServer } from "../../simulator/server";
import type { Context } from "./api";
import { relayOf } from "./network";
import { pluginError } from "./plugin-error";

interface NodeArguments {
  hostname?: string;
  port: number;
  /** -1 if it was not given. */
  chainId: number;
  fork?: string;
}

/** `hardhat node` with the relay's own server, which alone holds HTTP clients to the relay's rules. */
export async function serveNode(
  args: NodeArguments,
  { config, globalOptions, network: networks }: Context,
  runSuper: (args: NodeArguments) => Promise<unknown>,
): Promise<unknown> {
  const name = globalOptions.network ?? "node";
  if (config.networks[name]?.goliath === undefined) return runSuper(args);
  if (args.fork !== undefined) {
    throw pluginError(
      `The simulated Goliath cannot fork. Drop --fork, or set networks.${name}.goliath.enabled to false.`,
    );
  }
  const connection = await networks.create({
    network: name,
    override: args.chainId === -1 ? {} : { chainId: args.chainId },
  });
  // In a container Hardhat would listen on every interface, with unlocked accounts and Goliath's real chain id.
  const server = new RpcServer({
    provider: relayOf(connection) ?? connection.provider,
    hostname: args.hostname ?? "127.0.0.1",
    port: args.port,
  });
  const { address, port } = await server.listen().catch((cause: Error) => {
    throw pluginError(`Cannot listen on port ${args.port}: ${cause.message}. Choose another with --port.`, cause);
  });

  const { chainId, accounts } = connection.networkConfig;
  console.log(`Simulating Goliath as chain ${chainId}: XCN has 8 decimals inside the EVM, and 18 over RPC.`);
  console.log(`Started HTTP and WebSocket JSON-RPC server at http://${address}:${port}/\n`);
  const publicKeys = (await defaultAccounts()).map(({ privateKey }) => privateKey);
  for (const [index, { privateKey, balance }] of (await genesisAccountsOf(accounts)).entries()) {
    console.log(`Account #${index}: ${computeAddress(privateKey)} (${formatTinyxcn(balance)} XCN)`);
    if (publicKeys.includes(privateKey)) console.log(`Private key, which everyone knows: ${privateKey}\n`);
  }
  return server.waitUntilClosed();
}
