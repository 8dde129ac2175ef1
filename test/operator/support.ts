import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { PassThrough } from "node:stream";

import { expect } from "chai";
import { ContractFactory, id, parseEther, toQuantity, Wallet } from "ethers";
import hre from "hardhat";

import { walletProvider } from "../../scripts/harness/wallet-provider";
import { runProgram } from "../../src/cli/program";
import { NETWORKS } from "../../src/deployment/networks";
import { SIDES } from "../../src/deployment/parameters";
import { startBridgeChains } from "../../src/devnet/chains";
import { startDevnet } from "../../src/devnet/devnet";
import { BridgedToken__factory, BridgeLock__factory, BridgeMint__factory } from "../../typechain-types";
import { startGateway } from "../deployment/support";

const VARIABLES = [
  "DEPLOYER_PRIVATE_KEY",
  "GUARDIAN_PRIVATE_KEY",
  "DEPLOY_RECORDS_DIR",
  "DEPLOY_PARAMETERS_DIR",
  ...Object.values(NETWORKS).map(({ urlVariable }) => urlVariable),
];

/** An account that no list of well-known keys has. */
export const stranger = (label) => new Wallet(id(`tasks test: ${label}`));

export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** Gives an object other properties, and returns what puts the old ones back. */
function swap(object, values) {
  const before = Object.keys(values).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)] as const);
  for (const [key, value] of Object.entries(values)) {
    Object.defineProperty(object, key, { value, configurable: true, writable: true, enumerable: true });
  }
  return () => {
    for (const [key, descriptor] of before) {
      if (descriptor) Object.defineProperty(object, key, descriptor);
      else delete object[key];
    }
  };
}

/** Runs `command` with its output caught. With an `answer`, there is a terminal that gives it. */
async function capture(command, { env = {}, answer = undefined }, ...restorers) {
  const [out, err] = [[], []];
  const stdin = Object.assign(new PassThrough(), { isTTY: answer !== undefined });
  stdin.end(answer);
  const inherited = Object.entries(process.env).filter(([name]) => !VARIABLES.includes(name));
  restorers.push(
    swap(console, { log: (line) => out.push(line), error: (line) => err.push(line) }),
    swap(process, { stdin, env: { ...Object.fromEntries(inherited), ...env } }),
    swap(process.stderr, { write: (text) => err.push(text) }),
  );
  try {
    await command();
    return { code: process.exitCode ?? 0, out: out.join("\n"), err: err.join("\n") };
  } finally {
    for (const restore of restorers) restore();
    process.exitCode = undefined;
  }
}

/** Runs a task in this process, as if in the project at `root`. */
export function runTask(root, task, args = {}, { network = "hardhat", ...options } = {}) {
  const paths = swap(hre.config.paths, { root, deployments: join(root, "deployments") });
  return capture(() => hre.run(task, args), options, paths, swap(hre.network, { name: network }));
}

/** Runs a command line of `goliath-bridge` in this process, in the folder `root`. */
export function runCli(root, line, options = {}) {
  const before = process.cwd();
  process.chdir(root);
  return capture(
    () => runProgram(line.split(" ")),
    options,
    () => process.chdir(before),
  );
}

/** Ways to run tasks with some arguments and options already given. */
export function runner(root, usualArgs = {}, usualOptions = {}) {
  const run = (task, args = {}, options = {}) =>
    runTask(root, task, { ...usualArgs, ...args }, { ...usualOptions, ...options });
  return {
    run,
    /** What a task that succeeds prints with `--json`. */
    async json(task, args = {}, options = {}) {
      const { code, out, err } = await run(task, { ...args, json: true }, options);
      expect(code, err).to.equal(0);
      return JSON.parse(out);
    },
    /** The line with which a task fails. */
    async error(task, args = {}, options = {}) {
      const { code, out, err } = await run(task, args, options);
      expect(code, out).to.equal(1);
      return err.split("\n").at(-1).replace("Error: ", "");
    },
  };
}

function writeJson(path, value) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(value));
}

/** A project folder with a devnet in `.devnet`. Without the relayer, transfers move only when a test moves them. */
export async function startProject({
  hasRelayer = false,
  root = mkdtempSync(join(tmpdir(), "tasks-")),
  ...options
} = {}) {
  const path = join(root, ".devnet", "devnet.json");
  const devnet = hasRelayer ? await startDevnet({ dataDir: dirname(path), ...options }) : undefined;
  const chains = devnet?.chains ?? (await startBridgeChains(options));
  const { deployment, keys, accounts } = chains;
  if (!devnet) writeJson(path, { ...deployment, accounts });

  const connect = (side) => walletProvider(chains[side].provider, deployment[side].chainId);
  const names = [...SIDES, "base"].filter((name) => deployment[name]);
  const onEach = (make) => Object.fromEntries(names.map((name) => [name, make(name)]));
  const providers = onEach(connect);
  const signer = (side, key = keys.owner) => new Wallet(key, providers[side]);
  const gateways = [];
  return {
    ...{ root, path, names, chains, deployment, keys, accounts, providers, signer },
    ...runner(root, { deployment: path }),
    cli: (line, options?) => runCli(root, line, options),
    bridges: onEach((name) =>
      (name === "ethereum" ? BridgeLock__factory : BridgeMint__factory).connect(deployment[name].bridge, signer(name)),
    ),
    token: (side, symbol) => BridgedToken__factory.connect(deployment[side].tokens[symbol] ?? symbol, providers[side]),
    nonces: (address) => Promise.all(SIDES.map((side) => providers[side].getTransactionCount(address))),

    async deploy(side, name, ...args) {
      const { abi, bytecode } = await hre.artifacts.readArtifact(name);
      return new ContractFactory(abi, bytecode, signer(side)).deploy(...args);
    },

    async fund({ address }) {
      for (const side of SIDES) {
        await providers[side].send("hardhat_setBalance", [address, toQuantity(parseEther("1000"))]);
      }
    },

    /** Sends a Safe file's calls as its Safe would. */
    async sendSafeFile(file) {
      const { chainId, meta, transactions } = readJson(file);
      const provider = providers[names.find((name) => String(deployment[name].chainId) === chainId)];
      await provider.send("hardhat_impersonateAccount", [meta.createdFromSafeAddress]);
      for (const { to, data, value } of transactions) {
        // A file for Goliath counts in tinyxcn.
        const valueRpc = BigInt(value) * (chainId === String(deployment.goliath.chainId) ? 10n ** 10n : 1n);
        await provider.send("eth_sendTransaction", [
          { from: meta.createdFromSafeAddress, to, data, value: toQuantity(valueRpc) },
        ]);
      }
    },

    /** The same chains as `deployments/mainnet.json`, behind RPC variables whose nodes pass for live ones. */
    async asMainnet({ isLive = true } = {}) {
      const [ethereum, goliath] = await Promise.all(SIDES.map((side) => startGateway(chains[side], isLive)));
      gateways.push(ethereum, goliath);
      const unused = { rpc: "http://127.0.0.1:0" };
      writeJson(join(root, "deployments", "mainnet.json"), {
        version: 1,
        api: devnet?.description.api,
        ethereum: { ...deployment.ethereum, ...unused },
        goliath: { ...deployment.goliath, ...unused },
      });
      const env = { ETHEREUM_RPC_URL: ethereum.url, GOLIATH_RPC_URL: goliath.url };
      return { ...runner(root, { deployment: "mainnet" }, { env }), env, gateways: { ethereum, goliath } };
    },

    async close() {
      for (const gateway of gateways) gateway.close();
      await (devnet ?? chains).close();
      rmSync(root, { recursive: true, force: true });
    },
  };
}

/** Has every test start from the state that the chains have now. Only for a project with no relayer. */
export function revertAfterEach(getProject) {
  let snapshots;
  const onAll = (method, params = []) =>
    Promise.all(
      getProject().names.map((side, index) =>
        getProject().providers[side].send(method, params.slice(index, index + 1)),
      ),
    );
  beforeEach(async () => (snapshots = await onAll("evm_snapshot")));
  afterEach(() => onAll("evm_revert", snapshots));
}
