import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect } from "chai";
import { Wallet, ZeroAddress } from "ethers";

import { developmentParameters } from "../../src/deployment/development-parameters";
import { NETWORKS } from "../../src/deployment/networks";
import { parseParameters, readParameters } from "../../src/deployment/parameters";
import { Environment } from "../../src/files/environment";
import { PUBLIC_MAINNET, PUBLIC_TESTNET } from "../../src/sdk/deployment";

const shipped = (network) => join(__dirname, "../../deploy/parameters", `${network}.json`);

const WAYS_TO_SAVE = {
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "by PowerShell, in UTF-16": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "with hex in lower case": (text) => text.replace(/0x\w+/g, (hex) => hex.toLowerCase()),
};

function changed(change) {
  const files = developmentParameters();
  change(files);
  return parseParameters(files);
}

describe("a deployment's settings", () => {
  let directory;
  before(() => (directory = mkdtempSync(join(tmpdir(), "settings-"))));
  after(() => rmSync(directory, { recursive: true }));

  function write(name, content) {
    writeFileSync(join(directory, name), content);
    return join(directory, name);
  }

  describe("parameter files", () => {
    it("turn human units into base units and seconds", () => {
      const { goliath } = changed(({ goliath }) => {
        Object.assign(goliath, { reserve: "1,000.00000001", holdDelay: "36h", guardian: null });
        goliath.tokens.USDC.rateLimit = { amount: "250000.5", per: "15m" };
      });
      expect(goliath).to.include({
        reserveRpc: 1_000_000_000_010_000_000_000n,
        holdDelaySeconds: 129_600,
        guardian: ZeroAddress,
      });
      expect(goliath.tokens[1]).to.deep.include({
        minFee: 5_000_000n,
        rateLimit: { capacity: 250_000_500_000n, windowSeconds: 900 },
      });
    });

    it("put attesters and routes in the order that the contracts need", () => {
      const [low, high] = [`0x0a${"0".repeat(38)}`, `0x0B${"0".repeat(38)}`].map((text) => text.toLowerCase());
      const { ethereum } = changed(({ ethereum }) => {
        ethereum.attesters = [high, low];
        ethereum.tokens.ETH.routeId = 10;
      });
      expect(ethereum.attesters.map((address) => address.toLowerCase())).to.deep.equal([low, high]);
      expect(ethereum.tokens.map(({ symbol }) => symbol)).to.deep.equal(["USDC", "XCN", "ETH"]);
    });

    for (const [way, save] of Object.entries(WAYS_TO_SAVE)) {
      it(`read the same when saved ${way}`, () => {
        const files = developmentParameters();
        const path = (side) => write(`${side}.json`, save(JSON.stringify(files[side], null, 2)));
        expect(readParameters({ ethereum: path("ethereum"), goliath: path("goliath") })).to.eql(parseParameters(files));
      });
    }

    for (const [message, change] of Object.entries({
      "treshold: unknown field": ({ ethereum }) => (ethereum.treshold = 1),
      "tokens.ETH.rateLimit.window: unknown field": ({ goliath }) => (goliath.tokens.ETH.rateLimit.window = "1d"),
      "owner: missing": ({ ethereum }) => delete ethereum.owner,
      checksum: ({ ethereum }) => (ethereum.treasury = "0xA0B86991c6218b36c1d19D4a2e9Eb0cE3606eB48"),
      "treasury: the zero address": ({ ethereum }) => (ethereum.treasury = ZeroAddress),
      "version: expected 1": ({ ethereum }) => (ethereum.version = 2),
      "threshold: 2 is more than": ({ ethereum }) => (ethereum.threshold = 2),
      "is listed twice": ({ ethereum }) => ethereum.attesters.push(ethereum.attesters[0].toLowerCase()),
      "two tokens have the routeId 1": ({ goliath }) => (goliath.tokens.XCN.routeId = 1),
      "two tokens have the address": ({ ethereum }) => (ethereum.tokens.XCN.address = ZeroAddress),
      "tokens.USDC.minFee: write an amount in quotes": ({ goliath }) => (goliath.tokens.USDC.minFee = 5),
      "too many decimals, at most 6": ({ goliath }) => (goliath.tokens.USDC.minFee = "0.0000001"),
      "more than the bridge can count": ({ goliath }) => (goliath.tokens.ETH.rateLimit.amount = "1e30"),
      "tokens.ETH.feeBps": ({ goliath }) => (goliath.tokens.ETH.feeBps = 10_000),
      "holdDelay: expected a time": ({ goliath }) => (goliath.holdDelay = "3600"),
      "returnDelay: expected a time": ({ goliath }) => (goliath.returnDelay = 3600),
      "per: must be longer than zero": ({ goliath }) => (goliath.tokens.ETH.rateLimit.per = "0s"),
      "reserve: missing": ({ goliath }) => delete goliath.reserve,
      "reserve: native XCN has at most 8 decimals": ({ goliath }) => (goliath.reserve = "1.000000001"),
      "reserve: only XCN on Goliath": ({ ethereum }) => (ethereum.reserve = "1"),
      "payoutGas.coin: paying a new account": ({ goliath }) => (goliath.payoutGas = { token: 1e5, coin: 1e5 }),
      "tokens.XCN.decimals: the chain's coin takes no": ({ goliath }) => (goliath.tokens.XCN.decimals = 8),
      "tokens.USDC.address: missing": ({ ethereum }) => delete ethereum.tokens.USDC.address,
      "Goliath's parameters: tokens.USDC: missing": ({ goliath }) => delete goliath.tokens.USDC,
      "tokens.USDC.decimals: expected 6": ({ goliath }) => (goliath.tokens.USDC.decimals = 18),
      "tokens.ETH.open: nothing may leave": ({ goliath }) => (goliath.tokens.ETH.open = "none"),
    })) {
      it(`are refused with "${message}"`, () => expect(() => changed(change)).to.throw(message));
    }

    for (const [networks, known] of [
      [{ ethereum: "ethereum", goliath: "goliath" }, PUBLIC_MAINNET],
      [{ ethereum: "sepolia", goliath: "goliathTestnet" }, PUBLIC_TESTNET],
    ]) {
      it(`ship for ${networks.ethereum} and ${networks.goliath}, and are valid once every role is filled in`, () => {
        const filled = (side) => {
          const text = readFileSync(shipped(networks[side]), "utf8");
          return JSON.parse(text.replaceAll("REPLACE_ME", () => Wallet.createRandom().address));
        };
        const { ethereum, goliath } = parseParameters({ ethereum: filled("ethereum"), goliath: filled("goliath") });
        expect([ethereum.chainId, goliath.chainId]).to.deep.equal([known.ethereum.chainId, known.goliath.chainId]);
        expect(ethereum.tokens.map(({ address }) => address)).to.include.members(Object.values(known.ethereum.tokens));
      });
    }

    describe("for Base", () => {
      function withBase(change) {
        const files = developmentParameters(["base"]);
        change(files.base.tokens, files);
        return parseParameters(files);
      }

      it("give each route to the bridge that it leaves, in that chain's decimals", () => {
        const { ethereum, goliath, base } = withBase(({ USDC }) => {
          USDC.decimals = 18;
          USDC.fromEthereum.minFee = "1";
          USDC.fromGoliath.minFee = "2";
        });
        const routes = [ethereum.furtherRoutes.base, goliath.furtherRoutes.base, base.furtherRoutes.goliath];
        expect(routes.map(([, usdc]) => usdc.minFee)).to.eql([1_000_000n, 2_000_000n, 5n * 10n ** 18n]);
      });

      it("may leave out a token, or its forward routes, and may pay the coin from a reserve", () => {
        const { base } = withBase((tokens, files) => {
          delete tokens.XCN;
          for (const field of ["name", "decimals", "toGoliath", "fromGoliath"]) delete tokens.ETH[field];
          files.base.reserve = "0.000000000000000001";
        });
        expect([base.tokens[0].address, base.reserveRpc]).to.eql([ZeroAddress, 1n]);
        expect(base.furtherRoutes.goliath.map(({ symbol }) => symbol)).to.eql(["USDC"]);
      });

      for (const [message, change] of Object.entries({
        "tokens.DAI: Ethereum's parameters have no such token": (tokens) =>
          (tokens.DAI = { ...tokens.USDC, routeId: 9 }),
        "tokens.ETH.fromEthereum: missing": ({ ETH }) => delete ETH.fromEthereum,
        "tokens.ETH.name: missing": ({ ETH }) => delete ETH.name,
        "tokens.ETH.decimals: at most 18": ({ ETH }) => (ETH.decimals = 19),
        "ETH.toGoliath: missing, though the opposite": ({ ETH }) => delete ETH.toGoliath,
        "ETH.toGoliath.rateLimit: unknown field": ({ ETH }) => (ETH.toGoliath.rateLimit = ETH.rateLimit),
        "ETH.fromEthereum.routeId: the same bridge has another": ({ ETH }) => (ETH.fromEthereum.routeId = 3),
        "XCN.fromGoliath.routeId: must be above 30": (_tokens, { goliath }) => (goliath.tokens.XCN.routeId = 30),
        "USDC.fromGoliath.minFee: ": ({ USDC }) => (USDC.fromGoliath.minFee = "0.0000001"),
        "ETH.open: nothing may leave, since Ethereum lets nothing in from Base": ({ ETH }) =>
          (ETH.fromEthereum.open = "outbound"),
        "ETH.fromGoliath.open: nothing may leave, since Base lets nothing in": ({ ETH }) => (ETH.open = "outbound"),
        "ETH.toGoliath.open: nothing may leave, since Ethereum lets nothing out to Goliath": (_tokens, { ethereum }) =>
          (ethereum.tokens.ETH.open = "inbound"),
        "reserve: only XCN on Goliath, or another spoke's own coin": (_tokens, { base }) => (base.reserve = "1"),
      })) {
        it(`are refused with "${message}"`, () => expect(() => withBase(change)).to.throw(message));
      }
    });

    it("name each role that is still a placeholder", () => {
      expect(() => changed(({ ethereum }) => (ethereum.owner = ethereum.attesters[0] = "REPLACE_ME"))).to.throw(
        "owner: still a placeholder; attesters[0]: still a placeholder",
      );
    });
  });

  describe(".env", () => {
    const digits = "4c0883a69102937d6231471b5dbb6204fe5129617082792ae468d01a3f362318";
    const text = `GOLIATH_RPC_URL="https://node.example/key" # ours\nDEPLOYER_PRIVATE_KEY=${digits}\n`;

    for (const [way, save] of Object.entries(WAYS_TO_SAVE)) {
      it(`reads the same when saved ${way}, with a key that lacks 0x`, () => {
        const environment = new Environment(write(".env", save(text)), {});
        expect(environment.rpcUrl(NETWORKS.goliath)).to.equal("https://node.example/key");
        expect(environment.deployerKey()).to.equal(`0x${digits}`);
      });
    }

    it("yields to the process's variables", () => {
      const environment = new Environment(write(".env", text), { GOLIATH_RPC_URL: "http://other.example" });
      expect(environment.rpcUrl(NETWORKS.goliath)).to.equal("http://other.example");
    });

    it("names a missing variable, and a bad one without its value", () => {
      const environment = new Environment(write(".env", `DEPLOYER_PRIVATE_KEY=${digits.slice(1)}`), {});
      expect(() => environment.rpcUrl(NETWORKS.sepolia)).to.throw("SEPOLIA_RPC_URL is not set");
      expect(() => environment.deployerKey()).to.throw(
        /^DEPLOYER_PRIVATE_KEY: expected a private key of 64 hex digits$/,
      );
    });
  });
});
