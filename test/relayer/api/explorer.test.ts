import { expect } from "chai";
import { id, parseEther } from "ethers";

import { FaultyProxy } from "../../../scripts/harness/faulty-proxy";
import { createApiClient, PUBLIC_MAINNET } from "../../../src";
import { startRelayer } from "../../../src/relayer";
import { OperationQueries } from "../../../src/relayer/store/operation-queries";
import { Snapshots } from "../../../src/relayer/store/snapshots";
import { newAddress } from "../rig";
import { createApiRig, expectRefusal, overviewWhen, upperCase, usdc } from "./support";

describe("API: the explorer's routes", () => {
  let rig, deposits, withdrawal;
  const recipient = newAddress();
  const idsIn = ({ operations }) => operations.map(({ transferId }) => transferId);
  const search = async (q, rest = "") => (await rig.api(`/bridge/search?q=${q}${rest}`)).body;

  before(async () => {
    rig = await createApiRig();
    // Sent while no relayer runs, so that one transaction pays both.
    await rig.stop();
    const sent = [
      await rig.lock.deposit(rig.usdc, usdc("700"), rig.user.address),
      await rig.lock.depositNative(recipient, { value: parseEther("2") }),
    ];
    await rig.ethereum.mine(3);
    await rig.start();
    deposits = [await rig.reaches(sent[0], "COMPLETED"), await rig.reaches(sent[1], "COMPLETED")];
    await rig.advanceTime(600);
    withdrawal = await rig.reaches(await rig.mint.burn(rig.bridgedUsdc, usdc("100"), recipient, 1), "COMPLETED");
  });
  after(() => rig.close());

  describe("search", () => {
    it("finds a transfer by the hash that sent it, the hash that paid it, or either id, in any letter case", async () => {
      const { originTxHash, destinationTxHash, transferId, operationId } = withdrawal;
      for (const q of [originTxHash, destinationTxHash, upperCase(transferId), operationId.toUpperCase()]) {
        expect((await search(q)).operations, q).to.eql([withdrawal]);
      }
    });

    it("finds every transfer that one transaction paid, a page at a time", async () => {
      const hash = deposits[0].destinationTxHash;
      expect(idsIn(await search(hash))).to.eql([deposits[1].transferId, deposits[0].transferId]);
      expect(await search(hash, "&limit=1&offset=1")).to.eql({
        operations: [deposits[0]],
        pagination: { total: 2, limit: 1, offset: 1, hasMore: false },
      });
    });

    it("finds what an address sent or received", async () => {
      expect(idsIn(await search(recipient))).to.eql([withdrawal.transferId, deposits[1].transferId]);
    });

    it("finds nothing for an unknown hash, and refuses other text", async () => {
      expect((await search(id("unknown"))).pagination.total).to.equal(0);
      expectRefusal(await rig.api("/bridge/search?q=0x1234"), 400, "VALIDATION_ERROR", "q: expected an address");
      expectRefusal(await rig.api("/bridge/search"), 400, "VALIDATION_ERROR", "q: missing");
    });
  });

  it("lists the latest transfers of all chains, newest first", async () => {
    expect((await rig.api("/bridge/latest?limit=2")).body.operations).to.eql([withdrawal, deposits[1]]);
    expectRefusal(await rig.api("/bridge/latest?limit=51"), 400, "VALIDATION_ERROR", "from 1 to 50");
  });

  it("serves the SDK's client", async () => {
    const client = createApiClient(rig.relayer.url);
    expect((await client.getOverview()).chains.map(({ chainId }) => chainId)).to.eql([1, 327]);
    expect(idsIn(await client.getLatest({ limit: 1 }))).to.eql([withdrawal.transferId]);
    expect(idsIn(await client.search({ q: withdrawal.operationId }))).to.eql([withdrawal.transferId]);
  });

  it("says in which direction each bridge is paused", async () => {
    const pausesOf = ({ chains }) => `${chains.map((each) => [each.isOutboundPaused, each.isInboundPaused])}`;
    await rig.owner.lock.pause(true, false);
    await rig.owner.mint.pause(false, true);
    await overviewWhen(rig, (overview) => pausesOf(overview) === "true,false,false,true");
    await rig.owner.lock.pause(false, true);
    await rig.owner.mint.unpause(true, true);
    await overviewWhen(rig, (overview) => pausesOf(overview) === "true,true,false,false");
    await rig.owner.lock.unpause(true, true);
  });

  describe("links", () => {
    const linksWith = async (options) => {
      await rig.start(options);
      return (await rig.api("/bridge/overview")).body.chains.map(({ explorerUrl }) => explorerUrl);
    };

    /** A real deployment's description names public nodes, which an operator's own replace. */
    const asIfLive = () => {
      const { ethereum, goliath } = rig.deployment;
      return {
        deployment: {
          ethereum: { ...ethereum, rpc: "https://ethereum.invalid" },
          goliath: { ...goliath, rpc: "https://goliath.invalid" },
        },
        chains: { ethereum: { rpc: [ethereum.rpc] }, goliath: { rpc: [goliath.rpc] } },
      };
    };

    it("names no public site for a local chain, though it has mainnet's id and addresses", async () => {
      expect(rig.deployment.ethereum).to.include({ chainId: 1, bridge: PUBLIC_MAINNET.ethereum.bridge });
      expect(await linksWith({})).to.eql([null, null]);
    });

    it("names each public chain's site, unless the operator chooses another or none", async () => {
      expect(await linksWith(asIfLive())).to.eql(["https://etherscan.io", "https://explorer.goliath.net"]);
      const api = { port: 0, chainExplorers: { ethereum: "https://scan.example/eth/", goliath: null } };
      expect(await linksWith({ ...asIfLive(), api })).to.eql(["https://scan.example/eth", null]);
    });

    it("refuses a site that is no plain web address", async () => {
      for (const ethereum of [
        "javascript:alert(1)",
        "https://user:secret@scan.example",
        "https://scan.example/?key=1",
      ]) {
        const starting = startRelayer(rig.options({ api: { port: 0, chainExplorers: { ethereum } } }));
        await expect(starting).to.be.rejectedWith("api.chainExplorers.ethereum: expected");
      }
    });
  });

  describe("cost", () => {
    const VIEWERS = 50;
    const view = (url) =>
      Promise.all(
        ["overview", "latest", `search?q=${recipient}`, `search?q=${withdrawal.originTxHash}`].map(async (path) => {
          const response = await fetch(`${url}/api/v1/bridge/${path}`);
          expect(response.status, path).to.equal(200);
          return response.json();
        }),
      );
    const crowd = (url) => Promise.all(Array.from({ length: VIEWERS }, () => view(url)));

    it("asks no node for any number of viewers, on a replica that serves the leader's snapshot", async () => {
      await rig.start();
      await overviewWhen(rig, ({ backing }) => backing?.tokens[1].balance === `${usdc("605")}`);
      const nodes = await Promise.all(
        [rig.deployment.ethereum, rig.deployment.goliath].map(({ rpc }) => FaultyProxy.before(rpc)),
      );
      const chains = { ethereum: { rpc: [nodes[0].url] }, goliath: { rpc: [nodes[1].url] } };
      const replica = await startRelayer(rig.options({ chains }));
      try {
        const calls = [];
        for (const node of nodes) node.fault = ({ method }, forward) => (calls.push(method), forward());
        const [[{ backing }]] = await crowd(replica.url);
        expect(backing.tokens[1].balance).to.equal(`${usdc("605")}`);
        expect(calls).to.eql([]);
      } finally {
        await replica.stop();
        await Promise.all(nodes.map((node) => node.close()));
      }
    });

    it("reads the database once a second for each question, however many ask it", async () => {
      await rig.start({ pollIntervalMs: 60_000 });
      const reads = { backing: 0, latest: 0, history: 0, byTxHash: 0 };
      const undo = Object.keys(reads).map((name) => {
        const { prototype } = name === "backing" ? Snapshots : OperationQueries;
        const read = prototype[name];
        prototype[name] = function (...args) {
          reads[name]++;
          return read.apply(this, args);
        };
        return () => (prototype[name] = read);
      });
      const startedAtMs = Date.now();
      await crowd(rig.relayer.url).finally(() => undo.forEach((each) => each()));
      const seconds = Math.ceil((Date.now() - startedAtMs) / 1000);
      for (const [name, count] of Object.entries(reads)) expect(count, name).to.be.within(1, seconds);
    });
  });

  describe("with `api.explorer: false`", () => {
    it("has no page, no routes and no snapshot", async () => {
      await rig.stop();
      rig.deleteDatabase();
      await rig.start({ api: { port: 0, rateLimit: false, explorer: false } });
      for (const path of ["/explorer", "/api/v1/bridge/overview", "/api/v1/bridge/latest", "/api/v1/bridge/search"]) {
        expect((await fetch(rig.relayer.url + path)).status, path).to.equal(404);
      }
      for (const path of ["/", "/api/v1/openapi.json"]) {
        expect(await (await fetch(rig.relayer.url + path)).text()).to.not.match(/explorer|overview/);
      }

      await rig.reaches(await rig.lock.depositNative(recipient, { value: 1n }), "COMPLETED");
      const replica = await startRelayer(rig.options());
      const { backing } = await createApiClient(replica.url)
        .getOverview()
        .finally(() => replica.stop());
      expect(backing).to.equal(null);
    });
  });
});
