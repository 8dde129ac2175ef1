// Wallets in front of the real contracts of Safe and of ERC-4337, answering as their providers do.
import entryPointArtifact from "@account-abstraction/contracts/artifacts/EntryPoint.json";
import delegateArtifact from "@account-abstraction/contracts/artifacts/Simple7702Account.json";
import accountArtifact from "@account-abstraction/contracts/artifacts/SimpleAccount.json";
import factoryArtifact from "@account-abstraction/contracts/artifacts/SimpleAccountFactory.json";
import handlerArtifact from "@safe-global/safe-smart-account/build/artifacts/contracts/handler/CompatibilityFallbackHandler.sol/CompatibilityFallbackHandler.json";
import multiSendArtifact from "@safe-global/safe-smart-account/build/artifacts/contracts/libraries/MultiSendCallOnly.sol/MultiSendCallOnly.json";
import proxyArtifact from "@safe-global/safe-smart-account/build/artifacts/contracts/proxies/SafeProxy.sol/SafeProxy.json";
import safeArtifact from "@safe-global/safe-smart-account/build/artifacts/contracts/Safe.sol/Safe.json";
import {
  concat,
  Contract,
  ContractFactory,
  dataLength,
  hexlify,
  Interface,
  randomBytes,
  solidityPacked,
  toBeHex,
  toQuantity,
  TypedDataEncoder,
  Wallet,
  ZeroAddress,
  ZeroHash,
} from "ethers";

import { fundedAccounts, listen } from "../../../src/devnet/nodes";
import { createEvm } from "../../../src/simulator/hardhat2";
import { PlainProvider } from "../../../src/simulator/plain-provider";
import { RpcServer } from "../../../src/simulator/server";

/** The one that `Simple7702Account` trusts. */
const ENTRY_POINT = "0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108";

/** An Ethereum that has EIP-7702, for the devnet's `nodes`. */
export async function startPragueNode() {
  const accounts = fundedAccounts("ethereum").map(({ privateKey, balanceRpc }) => ({
    privateKey,
    balance: balanceRpc,
  }));
  const provider = new PlainProvider(await createEvm({ chainId: 1, hardfork: "prague", accounts }));
  const serve = async (port) => {
    const server = new RpcServer({ provider, hostname: "127.0.0.1", port });
    return { url: `http://127.0.0.1:${(await server.listen()).port}`, close: () => server.close() };
  };
  return listen({ provider, listen: serve }, "ethereum", 0);
}

const deploy = async ({ abi, bytecode }, signer, ...args) => new ContractFactory(abi, bytecode, signer).deploy(...args);

/** An EIP-1193 provider with `methods`, which passes on reads, counts its prompts, and can batch if it has `atomic`. */
function providerFor(address, node, atomic, methods) {
  const prompts = [];
  const all = {
    eth_accounts: () => [address],
    ...(atomic && { wallet_getCapabilities: (_account, [chainId]) => ({ [chainId]: { atomic: { status: atomic } } }) }),
    ...methods,
  };
  const request = async ({ method, params = [] }) => {
    if (/send|sign/i.test(method)) prompts.push(method);
    return all[method] ? all[method](...params) : node.send(method, params);
  };
  return { address, prompts, request };
}

/** Deploys Safe's contracts, and gives a maker of Safes that need both of their two owners. `executor` pays the gas. */
export async function deploySafes(executor) {
  const [singleton, multiSend, handler] = [
    await deploy(safeArtifact, executor),
    await deploy(multiSendArtifact, executor),
    await deploy(handlerArtifact, executor),
  ];
  const { chainId } = await executor.provider.getNetwork();
  // A Safe's call is made inside the EVM, where XCN has 8 decimals.
  const rpcPerEvmUnit = chainId === 327n ? 10n ** 10n : 1n;

  return async ({ atomic = undefined, speaksFirstVersion = false, executesAtOnce = false } = {}) => {
    const owners = [Wallet.createRandom(), Wallet.createRandom()].sort((a, b) =>
      BigInt(a.address) < BigInt(b.address) ? -1 : 1,
    );
    const safe = singleton.attach((await deploy(proxyArtifact, executor, singleton)).target);
    await safe.setup(owners, 2, ZeroAddress, "0x", handler, ZeroAddress, 0, ZeroAddress);
    const signed = (hash) => concat(owners.map(({ signingKey }) => signingKey.sign(hash).serialized));

    const proposals = [];
    const argumentsOf = (index) => [...proposals[index].terms, signed(proposals[index].hash)];
    const execute = async (index) => (await safe.execTransaction(...argumentsOf(index), { gasLimit: 2_000_000 })).hash;
    async function propose({ to, value = 0, data, gas = 0 }, operation = 0) {
      const terms = [to, BigInt(value) / rpcPerEvmUnit, data, operation, gas, 0, 0, ZeroAddress, ZeroAddress];
      const hash = await safe.getTransactionHash(...terms, proposals.length);
      proposals.push({ terms, hash });
      if (executesAtOnce) await execute(proposals.length - 1);
      return hash;
    }
    const pack = ({ to, value, data }) =>
      solidityPacked(["uint8", "address", "uint256", "uint256", "bytes"], [0, to, value, dataLength(data), data]);
    const multiSendData = (calls) => multiSend.interface.encodeFunctionData("multiSend", [concat(calls.map(pack))]);

    const proposeAll = (calls) => propose({ to: multiSend.target, data: multiSendData(calls) }, 1);
    // As the Safe Apps provider once had EIP-5792: each call names its chain, and the answer is a bare id.
    const firstVersion = {
      wallet_getCapabilities: () => ({ [toQuantity(chainId)]: { atomicBatch: { supported: true } } }),
      wallet_sendCalls({ calls }) {
        if (calls.some((call) => call.chainId !== toQuantity(chainId))) throw new Error("The Safe is on another chain");
        return proposeAll(calls);
      },
    };

    const provider = providerFor(safe.target, executor.provider, atomic, {
      eth_sendTransaction: (transaction) => propose(transaction),
      wallet_sendCalls: async ({ calls }) => ({ id: await proposeAll(calls) }),
      ...(speaksFirstVersion && firstVersion),
      // Safe's provider makes one up for a proposal.
      eth_getTransactionByHash: (hash) => ({ hash, from: safe.target, nonce: 0, blockNumber: null }),
      eth_signTypedData_v4(_account, json) {
        const { domain, types, primaryType, message } = JSON.parse(json);
        const inner = { message: TypedDataEncoder.hash(domain, { [primaryType]: types[primaryType] }, message) };
        const safeTypes = { SafeMessage: [{ name: "message", type: "bytes" }] };
        return signed(TypedDataEncoder.hash({ chainId, verifyingContract: safe.target }, safeTypes, inner));
      },
    });
    /** Executes several proposals in one transaction, as Safe's "bulk execute" does. */
    async function executeAll(indexes) {
      const calls = indexes.map((index) => ({
        to: safe.target,
        value: 0,
        data: safe.interface.encodeFunctionData("execTransaction", argumentsOf(index)),
      }));
      return (await executor.sendTransaction({ to: multiSend.target, data: multiSendData(calls), gasLimit: 2_000_000 }))
        .hash;
    }
    return { ...provider, proposals, execute, executeAll };
  };
}

/** Deploys the EntryPoint and its accounts. `bundler` pays the gas of bundles, and each account's deposit. */
export async function deployAccounts(bundler) {
  const node = bundler.provider;
  const entryPoint = await deploy(entryPointArtifact, bundler);
  const [factory, delegate] = [
    await deploy(factoryArtifact, bundler, entryPoint),
    await deploy(delegateArtifact, bundler),
  ];
  await node.send("hardhat_setCode", [ENTRY_POINT, await node.getCode(entryPoint)]);
  const batchData = (calls) =>
    new Interface(accountArtifact.abi).encodeFunctionData("executeBatch", [
      calls.map(({ to, value, data }) => [to, value, data]),
    ]);
  const pair = (high, low) => concat([toBeHex(high, 16), toBeHex(low, 16)]);

  async function operationsOf(through, sender, owner, initCode = "0x") {
    await through.depositTo(sender, { value: 10n ** 18n });
    let nonce = 0;
    return async (calls) => {
      const gas = {
        accountGasLimits: pair(500_000, 500_000),
        preVerificationGas: 50_000,
        gasFees: pair(1, 10n ** 10n),
      };
      const unsigned = {
        sender,
        initCode: nonce === 0 ? initCode : "0x",
        nonce: nonce++,
        callData: batchData(calls),
        ...gas,
        paymasterAndData: "0x",
        signature: "0x",
      };
      const hash = await through.getUserOpHash(unsigned);
      return { hash, through, packed: { ...unsigned, signature: owner.signingKey.sign(hash).serialized } };
    };
  }
  const bundle = async (operations) =>
    (
      await operations[0].through.handleOps(
        operations.map(({ packed }) => packed),
        bundler,
        { gasLimit: 5_000_000 },
      )
    ).hash;

  /** An account that its first operation deploys. `submit` takes each operation, and gives the wallet's answer. */
  async function smartAccount({ atomic = undefined, submit = (operation) => bundle([operation]) } = {}) {
    const owner = Wallet.createRandom();
    const address = await factory.getFunction("getAddress")(owner, 0);
    const initCode = concat([
      factory.target,
      factory.interface.encodeFunctionData("createAccount", [owner.address, 0]),
    ]);
    const operationOf = await operationsOf(entryPoint, address, owner, initCode);
    const batches = new Map();
    const provider = providerFor(address, node, atomic, {
      eth_sendTransaction: async (call) => submit(await operationOf([call])),
      async wallet_sendCalls({ calls }) {
        const callsId = concat([hexlify(randomBytes(32)), ZeroHash]);
        batches.set(callsId, await submit(await operationOf(calls)));
        return { id: callsId };
      },
      wallet_getCallsStatus: (callsId) =>
        batches.get(callsId) ? { status: 200, receipts: [{ transactionHash: batches.get(callsId) }] } : { status: 400 },
    });
    return { ...provider, operationOf };
  }

  /** A key that delegates with its first batch, as in MetaMask. If `isSponsored`, its batches go through the EntryPoint. */
  async function delegatingKey({ isSponsored = false, refusal = undefined } = {}) {
    const key = new Wallet(Wallet.createRandom().privateKey, node);
    const operationOf = await operationsOf(
      new Contract(ENTRY_POINT, entryPointArtifact.abi, bundler),
      key.address,
      key,
    );
    const provider = providerFor(key.address, node, "ready", {
      eth_sendTransaction: async ({ to, data, value, gas }) =>
        (await key.sendTransaction({ to, data, value, gasLimit: gas })).hash,
      async wallet_sendCalls({ version, atomicRequired, calls }) {
        if (refusal) throw refusal;
        if (version !== "2.0.0" || atomicRequired !== true) throw { code: -32602, message: "Invalid params" };
        const nonce = (await key.getNonce()) + (isSponsored ? 0 : 1);
        const delegation = {
          to: key.address,
          gasLimit: 600_000,
          authorizationList: [await key.authorize({ address: delegate.target, nonce })],
        };
        if (isSponsored) await bundler.sendTransaction(delegation).then(async () => bundle([await operationOf(calls)]));
        else await key.sendTransaction({ ...delegation, data: batchData(calls) });
        return { id: hexlify(randomBytes(16)) };
      },
    });
    return { ...provider, key };
  }

  return { smartAccount, delegatingKey, bundle };
}
