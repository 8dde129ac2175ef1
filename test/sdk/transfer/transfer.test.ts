import { expect } from "chai";
import {
  BrowserProvider,
  ContractFactory,
  FallbackProvider,
  id,
  JsonRpcProvider,
  MaxUint256,
  NonceManager,
  parseEther,
  toQuantity,
  Wallet,
  ZeroAddress,
} from "ethers";
import { artifacts } from "hardhat";
import { createWalletClient, custom, http } from "viem";
import { privateKeyToAccount } from "viem/accounts";

import { createBridge, createEvmBuilder, goliath, TransferError } from "../../../src";
import { devnetToken } from "../../../src/devnet/token.generated";
import { BridgeLock__factory, BridgeMint__factory } from "../../../typechain-types";
import {
  ALICE,
  erc20,
  Eth,
  failure,
  Goliath,
  LOCK,
  MINT,
  ON_ETH,
  ON_GOLIATH,
  providerOf,
  stayOnLoopback,
  useServers,
} from "../support";
import { actionsOn, injectedWallet, proxyTo, SUITE_TIMEOUT_MS, until, useDevnet } from "./support";

const USDC = 10n ** 6n;
const XCN_AMOUNT = parseEther("6000");

describe("transfer", function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const devnet = useDevnet();
  const serve = useServers();
  const { run, bridgeIn, balanceOf, onEthereum, onGoliath, askEthereum } = actionsOn(devnet);
  before(bridgeIn);

  it("approves, deposits, reports each step, and resolves once the recipient has the tokens", async () => {
    // With ethers' default cache, which would give the deposit the approval's nonce.
    const provider = new JsonRpcProvider(devnet.description.ethereum.rpc);
    const done = await run(new Wallet(devnet.keyOf(1), provider), `eth:${ON_ETH.USDC}`, 25n * USDC).finally(() =>
      provider.destroy(),
    );

    expect(await balanceOf("goliath", ON_GOLIATH.USDC, done.to)).to.equal(25n * USDC);
    expect(done.steps).to.eql(["validated", "approving", "approved", "sending", "sent", "mined", "completed"]);
    expect(done.approvals).to.eql([25n * USDC]);
    expect(done.operation).to.include({
      status: "COMPLETED",
      originTxHash: done.originTxHash,
      transferId: done.transferId,
    });
  });

  it("approves only when the allowance is too low, and never the dust", async () => {
    const token = `eth:${ON_ETH.XCN}`;
    const runs = await Promise.all([
      run(onEthereum(2), token, 10n ** 10n + 7n),
      (async () => [
        await run(onEthereum(3), token, 10n ** 10n, { approval: "max" }),
        await run(onEthereum(3), token, 10n ** 10n),
      ])(),
    ]);
    expect(runs.flat().map(({ approvals }) => approvals)).to.eql([[10n ** 10n], [MaxUint256], []]);
    expect(await balanceOf("goliath", ZeroAddress, runs[0].to)).to.equal(10n ** 10n);
  });

  it("resets an allowance to zero first only for a token that needs it", async () => {
    const [signer, token] = [onEthereum(4), `eth:${ON_ETH.USDC}`];
    await erc20(ON_ETH.USDC, signer).approve(LOCK, 1n);
    expect((await run(signer, token, 2n)).approvals).to.eql([2n]);

    const code = await devnet.providers.ethereum.getCode(ON_ETH.USDC);
    await askEthereum(
      "hardhat_setCode",
      ON_ETH.USDC,
      (await artifacts.readArtifact("ZeroFirstToken")).deployedBytecode,
    );
    await erc20(ON_ETH.USDC, signer).approve(LOCK, 1n);
    const { approvals } = await run(signer, token, 2n).finally(() => askEthereum("hardhat_setCode", ON_ETH.USDC, code));
    expect(approvals).to.eql([0n, 2n]);
  });

  it("withdraws a bridged token and native XCN, less their fees", async () => {
    const [usdc, xcn] = await Promise.all([
      run(onGoliath(0), `goliath:${ON_GOLIATH.USDC}`, 100n * USDC),
      run(onGoliath(1), `goliath:${ZeroAddress}`, XCN_AMOUNT, { message: "rent" }),
    ]);
    expect(await balanceOf("ethereum", ON_ETH.USDC, usdc.to)).to.equal(95n * USDC);
    expect(await balanceOf("ethereum", ON_ETH.XCN, xcn.to)).to.equal(parseEther("5000"));
    expect(xcn.steps).to.eql(["validated", "sending", "sent", "mined", "completed"]);
  });

  it("signs an intent and sends with each kind of signer", async () => {
    const { rpc } = devnet.description.goliath;
    const browser = new BrowserProvider(injectedWallet(onGoliath(1)));
    const fallback = new FallbackProvider([providerOf(devnet.description.goliath)]);
    const signers = [
      new NonceManager(new Wallet(devnet.keyOf(0), fallback)),
      await browser.getSigner(),
      injectedWallet(onGoliath(2)),
      createWalletClient({ account: privateKeyToAccount(devnet.keyOf(3)), chain: goliath, transport: http(rpc) }),
      createWalletClient({ account: privateKeyToAccount(devnet.keyOf(4)), transport: http(rpc) }),
      createWalletClient({ transport: custom(injectedWallet(onGoliath(5))) }),
    ];
    const runs = await Promise.all(
      signers.map((signer) => run(signer, `goliath:${ZeroAddress}`, XCN_AMOUNT, { useIntent: true })),
    );
    browser.destroy();
    await fallback.destroy();

    for (const { to, steps, originTxHash } of runs) {
      expect(await balanceOf("ethereum", ON_ETH.XCN, to)).to.equal(parseEther("5000"));
      expect(steps).to.eql(["validated", "signing", "sending", "sent", "mined", "completed"]);
      expect(await devnet.providers.goliath.getTransaction(originTxHash)).to.include({
        to: MINT,
        data: "0x",
        value: XCN_AMOUNT,
      });
    }
  });

  it("follows a transaction that the wallet sped up, and reports one that it cancelled", async () => {
    const signer = onEthereum(5);
    async function replacedWith(change) {
      let original;
      const wallet = injectedWallet(signer, async ({ method, params }, usual) => {
        if (method !== "eth_sendTransaction") return usual();
        // With a fee under the base fee, it stays pending while the devnet mines.
        await askEthereum("evm_setAutomine", false);
        const { to, data, value, gas } = params[0];
        original = await signer.sendTransaction({
          to,
          data,
          value,
          gasLimit: gas,
          maxFeePerGas: 1n,
          maxPriorityFeePerGas: 0n,
        });
        return original.hash;
      });
      const { url } = await serve(async ({ body }) => {
        const reply = { body: { id: body.id, result: await askEthereum(body.method, ...body.params) } };
        if (body.method === "eth_getTransactionByHash") {
          const { to, data, value, nonce, gasLimit } = original;
          await signer.sendTransaction({ to, data, value, nonce, gasLimit, ...change });
          await askEthereum("evm_mine");
          await askEthereum("evm_setAutomine", true);
        }
        return reply;
      });
      const bridge = createBridge({ network: devnet.description, rpcUrls: { [Eth]: url } });
      return { ...(await run(wallet, `eth:${ZeroAddress}`, 5n, { bridge })), original };
    }

    const { to, originTxHash, original } = await replacedWith({});
    expect(originTxHash).to.not.equal(original.hash);
    expect(await balanceOf("goliath", ON_GOLIATH.ETH, to)).to.equal(5n);

    const { details } = await failure(
      replacedWith({ to: signer.address, data: "0x", value: 0n }),
      "TRANSACTION_REPLACED",
    );
    expect(details).to.have.keys("replacementTxHash");
  });

  it("gives the hash when it is aborted after sending, and the wait can be resumed", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: ({ step }) => step === "sent" && controller.abort() };
    const { details, message } = await failure(run(onEthereum(1), `eth:${ZeroAddress}`, 9n, options), "ABORTED");

    expect(message).to.include(details.originTxHash);
    expect(await devnet.bridge.api.waitForCompletion({ originTxHash: details.originTxHash })).to.include({
      outputAmount: "9",
    });
  });

  it("does not mistake another transfer's error, given as the reason for an abort, for its own", async () => {
    const reason = new TransferError("Timed out", "TIMEOUT", { originTxHash: id("another") });
    const error = await failure(
      run(onEthereum(1), `eth:${ZeroAddress}`, 9n, { signal: AbortSignal.abort(reason) }),
      "ABORTED",
    );
    expect([error.cause, error.details]).to.eql([reason, {}]);
  });

  it("warns that the funds may have left when the answer to a broadcast is lost", async () => {
    const { url } = await serve(async ({ body }) => {
      const result = await askEthereum(body.method, ...body.params);
      return body.method === "eth_sendRawTransaction" ? undefined : { body: { id: body.id, result } };
    });
    const bridge = createBridge({ network: devnet.description, rpcUrls: { [Eth]: url } });
    const nonce = await onEthereum(1).getNonce();
    const { details } = await failure(
      run(new Wallet(devnet.keyOf(1)), `eth:${ZeroAddress}`, 9n, { bridge }),
      "RPC_FAILED",
    );
    expect([details.mayHaveBeenSent, await onEthereum(1).getNonce()]).to.eql([true, nonce + 1]);
  });

  it("gives the hash also when the progress handler throws", async () => {
    const onProgress = ({ step }) => {
      if (step === "sent") throw new Error("A fault in the app");
    };
    const error = await failure(
      run(onEthereum(1), `eth:${ZeroAddress}`, 9n, { onProgress }),
      "ABORTED",
      /A fault in the app/,
    );
    expect(error.details.originTxHash).to.match(/^0x[\da-f]{64}$/);
  });

  describe("when the bridge changes under it", () => {
    const owned = () => BridgeLock__factory.connect(LOCK, devnet.signerOn("ethereum", devnet.chains.keys.owner));
    const raiseMinimum = () => owned().setFees(Goliath, ZeroAddress, 0, 0, 1_000);
    afterEach(() => owned().setFees(Goliath, ZeroAddress, 0, 0, 0));

    it("throws the revert as a typed error, before the wallet is asked", async () => {
      const wallet = injectedWallet(onEthereum(1), async ({ method }, usual) => {
        // The check of the wallet's chain comes between validation and the estimate.
        if (method === "eth_chainId") await raiseMinimum();
        return usual();
      });
      const { details } = await failure(run(wallet, `eth:${ZeroAddress}`, 9n), "AMOUNT_TOO_SMALL");
      expect(details).to.include({ errorName: "AmountTooSmall", minAmount: "1000" });
      expect(wallet.sent).to.eql([]);
    });

    it("finds the reason of a transaction that was mined and reverted", async () => {
      const wallet = injectedWallet(onEthereum(1), async ({ method }, usual) => {
        if (method !== "eth_sendTransaction") return usual();
        await raiseMinimum();
        await askEthereum("evm_setAutomine", false);
        return usual().finally(() => askEthereum("evm_setAutomine", true).then(() => askEthereum("evm_mine")));
      });
      const { details } = await failure(run(wallet, `eth:${ZeroAddress}`, 9n), "AMOUNT_TOO_SMALL");
      expect(details).to.have.property("revertedTxHash");
      expect(details).to.not.have.property("originTxHash");
    });
  });

  it("sends nothing, not even an approval, for a transfer that cannot be made", async () => {
    const wallet = injectedWallet(onEthereum(5));
    const usdc = `eth:${ON_ETH.USDC}`;
    await failure(run(wallet, usdc, 10n ** 20n), "INSUFFICIENT_BALANCE", /needs 100000000000000000000/);
    await failure(run(wallet, usdc, 1n, { nativeFee: 10n ** 30n }), "INSUFFICIENT_BALANCE", /coin/);
    await failure(run(wallet, usdc, 1n, { sender: `eth:${ALICE}` }), "INVALID_ADDRESS", /signer's account/);
    await failure(run(wallet, usdc, 1n, { approval: true }), "INVALID_ARGUMENT", /approval/);
    await failure(run(wallet, `goliath:${ZeroAddress}`, XCN_AMOUNT), "WRONG_CHAIN", /Switch it to goliath/);
    await failure(
      run(wallet, `goliath:${ZeroAddress}`, XCN_AMOUNT, { useIntent: true, message: "x" }),
      "UNSUPPORTED_OPERATION",
    );
    await failure(run(devnet.keyOf(5), usdc, 1n), "INVALID_ARGUMENT", /^signer: expected [^0]*1193 provider$/);
    expect(wallet.sent).to.eql([]);
  });

  it("tells a user's refusal from a lack of gas", async () => {
    const refusing = injectedWallet(onEthereum(5), ({ method }, usual) =>
      method === "eth_sendTransaction" ? Promise.reject({ code: 4001, message: "User denied" }) : usual(),
    );
    for (const signer of [refusing, createWalletClient({ transport: custom(refusing) })]) {
      await failure(run(signer, `eth:${ZeroAddress}`, 1n), "USER_REJECTED");
    }
    const penniless = Wallet.createRandom();
    await erc20(ON_ETH.USDC, onEthereum(5)).transfer(penniless.address, 1n);
    await failure(run(penniless, `eth:${ON_ETH.USDC}`, 1n), "INSUFFICIENT_BALANCE", /gas/);
  });

  it("sends no XCN to an address that the API names in place of the bridge", async () => {
    const { url } = await serve(
      proxyTo(devnet.description.api, (route, { body }) => {
        if (route === "xcn-withdraw-intent") body.relayerWalletAddress = ALICE;
      }),
    );
    const [wallet, bridge] = [injectedWallet(onGoliath(2)), createBridge({ network: devnet.description, apiUrl: url })];
    await failure(
      run(wallet, `goliath:${ZeroAddress}`, XCN_AMOUNT + parseEther("1"), { bridge, useIntent: true }),
      "DEPLOYMENT_MISMATCH",
    );
    expect(wallet.sent).to.eql([]);
  });

  it("tries a bind again when the API is briefly down", async () => {
    let binds = 0;
    const { url } = await serve(
      proxyTo(devnet.description.api, (route) =>
        route === "bind-origin" && ++binds < 2 ? { status: 502, body: "" } : undefined,
      ),
    );
    const bridge = createBridge({ network: devnet.description, apiUrl: url });
    await run(onGoliath(3), `goliath:${ZeroAddress}`, XCN_AMOUNT, { bridge, useIntent: true });
    expect(binds).to.equal(2);
  });

  it("lets a user finalize a transfer that the relayer has no gas for", async () => {
    const submitter = new Wallet(devnet.chains.keys.submitter).address;
    const setBalance = (balanceRpc) =>
      devnet.chains.goliath.provider.request({
        method: "hardhat_setBalance",
        params: [submitter, toQuantity(balanceRpc)],
      });
    const { api } = devnet.bridge;
    const to = Wallet.createRandom().address;
    await setBalance(0n);
    try {
      const { hash: originTxHash } = await onEthereum(1).sendTransaction(
        createEvmBuilder({ network: devnet.description, chain: Eth }).buildDepositNative(11n, to),
      );
      const { payload, signatureData } = await until(() => api.getAttestation({ originTxHash }).catch(() => undefined));
      const builder = createEvmBuilder({ network: devnet.description, chain: Goliath });
      const { hash } = await onGoliath(1).sendTransaction(builder.buildFinalization(payload, signatureData));

      expect(await api.waitForCompletion({ originTxHash })).to.include({ destinationTxHash: hash });
      expect(await balanceOf("goliath", ON_GOLIATH.ETH, to)).to.equal(11n);
    } finally {
      await setBalance(parseEther("1000000"));
      await until(async () => (await api.getHealth()).status === "healthy");
    }
  });

  it("reads the API's quotes, limits, history and token attestations", async () => {
    const { api } = devnet.bridge;
    const quote = await api.getFeeQuote({ token: "USDC", amount: "10,000.00", direction: "GOLIATH_TO_ETHEREUM" });
    expect(quote).to.include({ feeAmount: "25000000", outputAmount: "9975000000" });
    expect((await api.getLimits()).goliathToEthereum.tokens.USDC.minAmount).to.equal("10000000");
    const { operations, pagination } = await api.getHistory({ address: onEthereum(0).address, limit: 2 });
    expect([operations.length, pagination.hasMore]).to.eql([2, true]);

    const { target } = await new ContractFactory(devnetToken.abi, devnetToken.bytecode, onEthereum(1)).deploy(
      "Dai",
      "DAI",
      18,
    );
    const builderOn = (chain) => createEvmBuilder({ network: devnet.description, chain });
    const { hash: txHash } = await onEthereum(1).sendTransaction(builderOn(Eth).buildLogMetadata(target));
    const { signatureData, metadata } = await until(() =>
      api.getTokenAttestation({ txHash, chain: "goliath" }).catch(() => undefined),
    );
    await onGoliath(1).sendTransaction(builderOn(Goliath).buildDeployToken(signatureData, metadata));
    const bridged = await BridgeMint__factory.connect(MINT, devnet.providers.goliath).getBridgedToken(`eth:${target}`);
    expect(await erc20(bridged, devnet.providers.goliath).symbol()).to.equal("DAI");
  });
});
