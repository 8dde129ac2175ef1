import { expect } from "chai";
import { ContractFactory, getBytes, Interface, MaxUint256, parseEther, Wallet, ZeroAddress } from "ethers";
import { createWalletClient, decodeFunctionData, http } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { mainnet } from "viem/chains";

import {
  BRIDGE_TOKEN_FACTORY_ABI,
  ChainKind,
  createBridge,
  createEvmBuilder,
  ERC20_ABI,
  goliath,
  parseDepositEvent,
  parseInitTransferEvent,
  parseWithdrawEvent,
} from "../../../src";
import { devnetToken } from "../../../src/devnet/token.generated";
import {
  ALICE,
  attest,
  BOB,
  deposit,
  erc20,
  Eth,
  failure,
  Goliath,
  LOCK,
  MINT,
  ON_ETH,
  ON_GOLIATH,
  payloadOf,
  stayOnLoopback,
  useFundedChains,
  withdrawal,
} from "../support";

const USDC = 10n ** 6n;

/** The public bridge's documented functions. */
const shortForms = new Interface([
  "function deposit(address token, uint256 amount, address destinationAddress)",
  "function depositNative(address destinationAddress) payable",
  "function burn(address token, uint256 amount, address destinationAddress, uint64 destinationChainId)",
]);

describe("createEvmBuilder", () => {
  stayOnLoopback();

  describe("for the public bridge", () => {
    const { validateTransfer } = createBridge({ network: "mainnet" });
    const onEthereum = createEvmBuilder({ network: "mainnet", chain: Eth });
    const onGoliath = createEvmBuilder({ network: "mainnet", chain: Goliath });
    const call = (name, ...args) => shortForms.encodeFunctionData(name, args);

    it("builds a transfer as the short form that the bridge has", async () => {
      expect(onEthereum.buildTransfer(await validateTransfer(deposit("USDC", USDC)))).to.eql({
        to: LOCK,
        data: call("deposit", ON_ETH.USDC, USDC, BOB),
        value: 0n,
        chainId: 1,
      });
      expect(onEthereum.buildTransfer(await validateTransfer(deposit("ETH", 5n)))).to.eql({
        to: LOCK,
        data: call("depositNative", BOB),
        value: 5n,
        chainId: 1,
      });
      expect(onGoliath.buildTransfer(await validateTransfer(withdrawal("USDC", 20n * USDC)))).to.eql({
        to: MINT,
        data: call("burn", ON_GOLIATH.USDC, 20n * USDC, BOB, 1),
        value: 0n,
        chainId: 327,
      });
    });

    it("burns towards Sepolia on the testnet", () => {
      const token = "0x4BE65Dce1D79B8728485B759eE06cC8053E824F4";
      const { data, chainId } = createEvmBuilder({ network: "testnet", chain: Goliath }).buildBurn(
        token,
        20n * USDC,
        BOB,
      );
      expect([data, chainId]).to.eql([call("burn", token, 20n * USDC, BOB, 11_155_111), 8901]);
    });

    it("keeps XCN's dust out of a deposit, which would take it and never pay it", async () => {
      const expected = call("deposit", ON_ETH.XCN, 10n ** 10n, BOB);
      expect(onEthereum.buildTransfer(await validateTransfer(deposit("XCN", 19_999_999_999n))).data).to.equal(expected);
      expect(onEthereum.buildDeposit(ON_ETH.XCN, 19_999_999_999n, BOB).data).to.equal(expected);
    });

    it("builds nothing that the bridge lacks", async () => {
      const xcn = await validateTransfer(withdrawal("XCN", parseEther("5000")));
      await failure(() => onGoliath.buildTransfer(xcn), "UNSUPPORTED_OPERATION", /intent/);
      await failure(() => onGoliath.buildWithdrawNative(parseEther("5000"), BOB), "UNSUPPORTED_OPERATION", /intent/);
      await failure(() => onEthereum.buildLogMetadata(ON_ETH.USDC), "UNSUPPORTED_OPERATION", /no logMetadata/);
      await failure(() => onGoliath.buildDeployToken("0x", {}), "UNSUPPORTED_OPERATION", /no deployToken/);
      await failure(() => onGoliath.buildFinalization({}, "0x"), "UNSUPPORTED_OPERATION", /no finTransfer/);
      await failure(() => createEvmBuilder({ network: "mainnet", chain: ChainKind.Base }), "UNSUPPORTED_CHAIN");
    });

    it("builds nothing that would strand funds", async () => {
      await failure(() => onGoliath.buildBurn(ON_GOLIATH.USDC, 9n * USDC, BOB), "AMOUNT_TOO_SMALL");
      await failure(() => onEthereum.buildDeposit(ALICE, USDC, BOB), "TOKEN_NOT_REGISTERED");
      await failure(() => onEthereum.buildDepositNative(1n, ON_GOLIATH.ETH), "INVALID_ADDRESS");
    });

    it("does not drop the memo of a transfer that was validated on the devnet", async () => {
      const validated = await validateTransfer(deposit("USDC", USDC));
      validated.params.message = "invoice 7";
      await failure(() => onEthereum.buildTransfer(validated), "INVALID_MEMO");
    });

    it("refuses a transfer of another chain or bridge, and a promise of one", async () => {
      const pending = validateTransfer(deposit("ETH", 1n));
      const validated = await pending;
      await failure(() => onGoliath.buildTransfer(validated), "INVALID_CHAIN", /starts on ethereum/);
      await failure(() => onEthereum.buildTransfer({ ...validated, contractAddress: ALICE }), "INVALID_CHAIN");
      await failure(() => onEthereum.buildTransfer(pending), "INVALID_ARGUMENT", /await/);
    });

    it("approves the bridge on the token", async () => {
      for (const [transaction, amount] of [
        [onGoliath.buildApproval(ON_GOLIATH.ETH, 7n), 7n],
        [onGoliath.buildMaxApproval(ON_GOLIATH.ETH), MaxUint256],
      ]) {
        expect(transaction).to.include({ to: ON_GOLIATH.ETH, value: 0n, chainId: 327 });
        expect(decodeFunctionData({ abi: ERC20_ABI, data: transaction.data })).to.eql({
          functionName: "approve",
          args: [MINT, amount],
        });
      }
      await failure(() => onGoliath.buildApproval(ZeroAddress, 1n), "INVALID_ADDRESS", /needs no approval/);
      await failure(() => onGoliath.buildApproval(ON_GOLIATH.ETH, -1n), "INVALID_AMOUNT");
    });
  });

  describe("for a deployment", () => {
    const chains = useFundedChains();
    const builderOn = (chain) => createEvmBuilder({ network: chains.deployment, chain });
    const validate = (params) => createBridge({ network: chains.deployment }).validateTransfer(params);

    const libraries = {
      ethers: async (side, transaction) => (await chains[side].user.sendTransaction(transaction)).hash,
      viem: (side, transaction) =>
        createWalletClient({
          account: privateKeyToAccount(chains.accounts[0].privateKey),
          chain: side === "ethereum" ? mainnet : goliath,
          transport: http(chains.deployment[side].rpc),
        }).sendTransaction(transaction),
    };

    for (const [library, sendTransaction] of Object.entries(libraries)) {
      describe(`through ${library}`, () => {
        const send = async (side, transaction) =>
          (await chains[side].provider.getTransactionReceipt(await sendTransaction(side, transaction))).logs;

        it("sends a token with a fee, a tip and a memo", async () => {
          const terms = { fee: USDC, nativeFee: 3n, message: "für Bob 🌉" };
          await send("ethereum", builderOn(Eth).buildApproval(ON_ETH.USDC, 10n * USDC));
          const transaction = builderOn(Eth).buildTransfer(await validate(deposit("USDC", 10n * USDC, terms)));

          expect(transaction.value).to.equal(3n);
          expect(parseInitTransferEvent(await send("ethereum", transaction), LOCK)).to.eql({
            sender: chains.address,
            tokenAddress: ON_ETH.USDC,
            originNonce: (2n << 40n) + 1n,
            amount: 10n * USDC,
            fee: USDC,
            nativeTokenFee: 3n,
            recipient: `goliath:${BOB}`,
            message: "für Bob 🌉",
          });
          expect(await erc20(ON_ETH.USDC, chains.ethereum.provider).allowance(chains.address, LOCK)).to.equal(0n);
        });

        it("sends native XCN and its tip with 18 decimals", async () => {
          const validated = await validate(withdrawal("XCN", parseEther("6000"), { nativeFee: parseEther("0.5") }));
          const before = await chains.goliath.provider.getBalance(MINT);
          const logs = await send("goliath", builderOn(Goliath).buildTransfer(validated));

          expect(parseWithdrawEvent(logs, MINT).amount).to.equal(parseEther("6000"));
          expect((await chains.goliath.provider.getBalance(MINT)) - before).to.equal(parseEther("6000.5"));
        });

        it("sends each short form", async () => {
          const [home, away] = [builderOn(Eth), builderOn(Goliath)];
          const events = [
            parseDepositEvent(await send("ethereum", home.buildDeposit(ON_ETH.USDC, USDC, BOB))),
            parseDepositEvent(await send("ethereum", home.buildDepositNative(9n, BOB))),
            parseWithdrawEvent(await send("goliath", away.buildBurn(ON_GOLIATH.USDC, 10n * USDC, BOB))),
            parseWithdrawEvent(await send("goliath", away.buildWithdrawNative(parseEther("5000"), BOB))),
          ];
          expect(events.map(({ token, amount, destinationAddress }) => [token, amount, destinationAddress])).to.eql([
            [ON_ETH.USDC, USDC, BOB],
            [ZeroAddress, 9n, BOB],
            [ON_GOLIATH.USDC, 10n * USDC, BOB],
            [ZeroAddress, parseEther("5000"), BOB],
          ]);
        });

        it("finalizes an attested transfer", async () => {
          const payload = payloadOf(Eth, (2n << 40n) + 1n, ON_GOLIATH.USDC, 7n, BOB);
          const signature = await attest(chains.keys.attester, chains.deployment.goliath, "TransferPayload", payload);
          await send("goliath", builderOn(Goliath).buildFinalization(payload, getBytes(signature)));
          expect(await erc20(ON_GOLIATH.USDC, chains.goliath.provider).balanceOf(BOB)).to.equal(7n);
        });

        it("finalizes XCN to a new account, with the gas that Goliath's estimate leaves out", async () => {
          const { address } = Wallet.createRandom();
          const payload = payloadOf(Eth, (3n << 40n) + 1n, ZeroAddress, parseEther("1"), address);
          const signature = await attest(chains.keys.attester, chains.deployment.goliath, "TransferPayload", payload);
          const transaction = builderOn(Goliath).buildFinalization(payload, signature);
          expect(transaction).to.include({ gas: 1_500_000n, gasLimit: 1_500_000n });
          await send("goliath", transaction);
          expect(await chains.goliath.provider.getBalance(address)).to.equal(parseEther("1"));
        });

        it("logs a token's metadata, and deploys its bridged form", async () => {
          const factory = new ContractFactory(devnetToken.abi, devnetToken.bytecode, chains.ethereum.user);
          const { target } = await factory.deploy("Dai", "DAI", 18);
          const [log] = await send("ethereum", builderOn(Eth).buildLogMetadata(target));
          const { name, symbol, decimals } = new Interface(BRIDGE_TOKEN_FACTORY_ABI).parseLog(log).args;
          const metadata = { token: `eth:${target}`, name, symbol, decimals: Number(decimals) };
          const signature = await attest(chains.keys.attester, chains.deployment.goliath, "TokenMetadata", metadata);
          await send("goliath", builderOn(Goliath).buildDeployToken(signature, metadata));

          const bridged = await chains.goliath.bridge.nearToEthToken(metadata.token);
          expect(await erc20(bridged, chains.goliath.provider).symbol()).to.equal("DAI");
        });
      });
    }

    it("refuses a value that Goliath would cut short or refuse", async () => {
      for (const amount of [1n, 10n ** 10n - 1n, parseEther("5000") + 1n]) {
        await failure(() => builderOn(Goliath).buildWithdrawNative(amount, BOB), "INVALID_AMOUNT", /multiples/);
      }
      await failure(validate(withdrawal("USDC", 10n * USDC, { nativeFee: 10n ** 8n })), "INVALID_AMOUNT", /nativeFee/);
    });

    it("refuses what only the other bridge has", async () => {
      const [home, away] = [builderOn(Eth), builderOn(Goliath)];
      for (const build of [
        () => home.buildBurn(ON_ETH.USDC, USDC, BOB),
        () => home.buildWithdrawNative(1n, BOB),
        () => home.buildDeployToken("0x", {}),
        () => away.buildDeposit(ON_GOLIATH.USDC, USDC, BOB),
        () => away.buildDepositNative(10n ** 10n, BOB),
        () => away.buildLogMetadata(ON_GOLIATH.USDC),
      ]) {
        await failure(build, "UNSUPPORTED_OPERATION", /has no/);
      }
      await failure(() => home.buildDeposit(ZeroAddress, 1n, BOB), "INVALID_ADDRESS", /buildDepositNative/);
    });

    it("names the field of a payload that cannot be encoded", async () => {
      const payload = payloadOf(Eth, 1n, ON_GOLIATH.USDC, 2n ** 128n, Wallet.createRandom().address);
      await failure(() => builderOn(Goliath).buildFinalization(payload, "0x"), "INVALID_ARGUMENT", /amount/);
    });
  });
});
