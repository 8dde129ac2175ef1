import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";

import { BrowserProvider, computeAddress, id, parseEther, toQuantity, Wallet } from "ethers";

import { concludeRun } from "../../src/deployment/conclude-run";
import { ROLE_KEYS } from "../../src/deployment/development-keys";
import { developmentParameters } from "../../src/deployment/development-parameters";
import { executeRun } from "../../src/deployment/execute-run";
import { jobsOf } from "../../src/deployment/jobs";
import { openRun } from "../../src/deployment/open-run";
import { parseParameters } from "../../src/deployment/parameters";
import { ChainBuilder } from "../../src/devnet/chain-builder";
import { startNodes } from "../../src/devnet/nodes";
import { placeOriginalTokens } from "../../src/devnet/original-tokens";
import { Environment } from "../../src/files/environment";
import { BridgeMint__factory } from "../../typechain-types";

export const URL_SECRET = "secret-api-key";
export const FOUR_RUNS = ["ethereum", "goliath", "ethereum", "goliath"];

/** Accounts that no list of well-known keys has. */
export const [deployer, owner, guardian, treasury, attester] = [0, 1, 2, 3, 4].map(
  (index) => new Wallet(id(`deployment test ${index}`)),
);

/**
 * Stands before a node as a hosted endpoint does: a key in its path and, if `isLive`, no sign of Hardhat. A test's
 * `intercept(request, forward)` can answer in the node's place, or throw to cut the connection.
 */
export async function startGateway({ provider }, isLive) {
  const gateway = { url: "", broadcasts: [], intercept: undefined, close: undefined };
  const forward = async (request) => {
    if (request.method === "eth_sendRawTransaction") gateway.broadcasts.push(request.params[0]);
    if (isLive && request.method === "web3_clientVersion") return { result: "Geth/v1.16.0" };
    return provider.request(request).then(
      (result) => ({ result }),
      ({ code, message, data }) => ({ error: { code, message, data } }),
    );
  };
  const server = createServer(async (incoming, response) => {
    try {
      const request = JSON.parse(await text(incoming));
      const answer = await (gateway.intercept?.(request, forward) ?? forward(request));
      response.writeHead(answer.error ? 400 : 200).end(JSON.stringify({ ...answer, jsonrpc: "2.0", id: request.id }));
    } catch {
      response.destroy();
    }
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  gateway.url = `http://127.0.0.1:${(server.address() as { port: number }).port}/${URL_SECRET}`;
  gateway.close = () => server.close().closeAllConnections();
  return gateway;
}

/** Empty chains 1 and 327 and any further spokes, a funded deployer, and a folder with parameter files. */
export async function startStage({ isLive = true, spokes = [] } = {}) {
  const nodes = await startNodes({}, spokes);
  const root = mkdtempSync(join(tmpdir(), "deployment-"));
  const files = developmentParameters(spokes);
  const sides = Object.keys(files);
  const gateways = {};
  const providers = {};
  for (const side of sides) {
    const roles = { owner: owner.address, guardian: guardian.address, treasury: treasury.address };
    Object.assign(files[side], roles, { attesters: [attester.address] });
    gateways[side] = await startGateway(nodes[side].chain, isLive);
    providers[side] = new BrowserProvider(nodes[side].chain.provider, undefined, { cacheTimeout: -1 });
    for (const { address } of [deployer, owner]) {
      await providers[side].send("hardhat_setBalance", [address, toQuantity(parseEther("10000"))]);
    }
  }
  files.goliath.reserve = "1234.5";
  // Unlike Ethereum's, so that taking one side's id for the other's shows.
  for (const token of Object.values(files.goliath.tokens)) token.routeId += 10;
  for (const { fromEthereum, fromGoliath } of Object.values(files.base?.tokens ?? {})) {
    fromGoliath.routeId += 20;
    fromEthereum.routeId += 30;
  }
  const builder = new ChainBuilder(nodes.ethereum.chain, 1, computeAddress(ROLE_KEYS.owner));
  await placeOriginalTokens(builder, parseParameters(files).ethereum.tokens, []);

  const variables = {
    DEPLOYER_PRIVATE_KEY: deployer.privateKey,
    ETHEREUM_RPC_URL: gateways["ethereum"].url,
    GOLIATH_RPC_URL: gateways["goliath"].url,
    ...(files.base && { BASE_RPC_URL: gateways["base"].url }),
    DEPLOY_PARAMETERS_DIR: join(root, "parameters"),
    DEPLOY_RECORDS_DIR: join(root, "deployments"),
  };
  const path = (name) => join(root, isLive ? "deployments" : "deployments.local", name);
  const read = (name) => JSON.parse(readFileSync(path(name), "utf8"));
  const writeParameters = () => {
    mkdirSync(variables.DEPLOY_PARAMETERS_DIR, { recursive: true });
    for (const side of sides) {
      writeFileSync(join(variables.DEPLOY_PARAMETERS_DIR, `${side}.json`), JSON.stringify(files[side]));
    }
  };

  /** What the deploy scripts do, in this process. Resolves to the output. */
  async function deploy(network, { tags = ["bridge"], key = undefined, ...options } = {}) {
    writeParameters();
    const lines = [];
    const run = await openRun({
      networks: [network].flat(),
      tags,
      commandFor: ({ name }) => `npx hardhat deploy --network ${name}`,
      environment: new Environment(join(root, ".env"), { ...variables, ...(key && { DEPLOYER_PRIVATE_KEY: key }) }),
      parametersDirectory: variables.DEPLOY_PARAMETERS_DIR,
      recordsDirectory: variables.DEPLOY_RECORDS_DIR,
      log: (line) => lines.push(line),
      ...options,
    });
    try {
      const jobs = jobsOf(run, tags);
      await executeRun(run, jobs);
      await concludeRun(run, jobs);
    } finally {
      run.close();
    }
    return lines.join("\n");
  }

  return {
    ...{ root, nodes, files, gateways, providers, variables, path, read, writeParameters, deploy },
    has: (name) => existsSync(path(name)),
    nonce: (side) => providers[side].getTransactionCount(deployer.address),
    broadcastCount: () => sides.flatMap((side) => gateways[side].broadcasts).length,
    bridge(side) {
      const { BridgeLock, BridgeMint } = read(`${side}.record.json`).contracts;
      return BridgeMint__factory.connect((BridgeLock ?? BridgeMint).address, owner.connect(providers[side]));
    },
    async sendSafeFile(side, tag = "bridge") {
      for (const { to, data } of read(`${side}.${tag}.safe.json`).transactions) {
        await owner.connect(providers[side]).sendTransaction({ to, data });
      }
    },
    async close() {
      for (const side of sides) gateways[side].close();
      await nodes.close();
      rmSync(root, { recursive: true });
    },
  };
}

export const lastLine = (output) => output.trim().split("\n").at(-1);
