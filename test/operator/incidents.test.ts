import { readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

import { expect } from "chai";
import { computeAddress, parseEther, ZeroAddress } from "ethers";

import { byHand } from "./by-hand";
import { readJson, revertAfterEach, startProject, stranger } from "./support";

describe("The commands for an incident", () => {
  let project, ethereum, goliath, usdc, owner;
  before(async () => {
    project = await startProject();
    ({ ethereum, goliath } = project.bridges);
    usdc = { ethereum: project.deployment.ethereum.tokens.USDC, goliath: project.deployment.goliath.tokens.USDC };
    owner = computeAddress(project.keys.owner);
  });
  after(() => project.close());
  revertAfterEach(() => project);

  async function json(line, options?) {
    const { code, out, err } = await project.cli(`${line} --json`, options);
    expect(code, err).to.equal(0);
    return JSON.parse(out);
  }
  async function error(line, options?) {
    const { code, out, err } = await project.cli(line, options);
    expect(code, out).to.equal(1);
    return err;
  }
  /** The first run must send, and the second must not. */
  async function runTwice(line) {
    expect([(await json(line)).status, (await json(line)).status]).to.deep.equal(["sent", "unchanged"]);
  }
  const onBoth = (read) => Promise.all([ethereum, goliath].map(read));

  it("void the forged holds and no other, or one by its nonce, while payouts are paused", async () => {
    const hand = byHand(project);
    await goliath.setRateLimit(0, usdc.goliath, 0, 60);
    const real = await hand.cross("ethereum", "USDC", 2_000_000n);
    for (const ahead of [1n, 2n]) await hand.deliver({ ...real, nonce: real.nonce + ahead, amount: 900_000_000n });
    expect(await error("void-hold --forged")).to.contain("Pause it with goliath-bridge pause first");

    await goliath.pause(false, true);
    await runTwice("void-hold --forged");
    expect(await goliath.held(usdc.goliath)).to.equal(2_000_000n);
    expect(await error(`void-hold --nonce ${real.nonce}`)).to.contain("--chain: name the one");
    await runTwice(`void-hold --nonce ${real.nonce} --chain goliath`);
    expect([await goliath.held(usdc.goliath), await goliath.isFinalized(0, real.nonce)]).to.deep.equal([0n, false]);
  });

  it("close and open a route, but let nothing leave for an end that is closed", async () => {
    const openness = async () =>
      [await ethereum.routes(128, usdc.ethereum), await goliath.routes(0, usdc.goliath)].flatMap((route) => [
        route.isOutboundOpen,
        route.isInboundOpen,
      ]);
    await runTwice("close-route --token usdc --chain ethereum --direction outbound");
    expect(await openness()).to.deep.equal([false, true, true, true]);
    await runTwice("close-route --token USDC");
    expect(await openness()).to.deep.equal([false, false, false, false]);
    expect(await error("open-route --token USDC --chain ethereum")).to.contain("goliath has it closed");
    await runTwice("open-route --token USDC");
    expect(await openness()).to.deep.equal([true, true, true, true]);
  });

  it("change the guardian, the treasury, the delays and the payout gas, and keep what is not named", async () => {
    const { address } = stranger("new role");
    await runTwice(`set-guardian ${address}`);
    await runTwice("set-guardian none --chain goliath");
    expect(await onBoth((bridge) => bridge.guardian())).to.deep.equal([address, ZeroAddress]);
    await runTwice(`set-treasury ${address.toLowerCase()}`);
    expect(await onBoth((bridge) => bridge.treasury())).to.deep.equal([address, address]);
    expect(await error(`set-treasury ${ZeroAddress}`)).to.contain("the zero address cannot have a role");
    await runTwice("set-delays --hold-delay 3d --chain goliath");
    expect([await goliath.holdDelay(), await goliath.returnDelay()]).to.deep.equal([259_200n, 604_800n]);
    await runTwice("set-payout-gas --token-gas 400000 --chain goliath");
    expect([await goliath.tokenPayoutGas(), await goliath.coinPayoutGas()]).to.deep.equal([400_000n, 800_000n]);
  });

  it("offer the ownership, withdraw the offer, and accept one", async () => {
    const { address } = project.accounts[2];
    await runTwice(`transfer-ownership ${address}`);
    expect((await project.cli("status")).out).to.match(new RegExp(`Offered to +${address}`));
    await runTwice("transfer-ownership none --chain ethereum");
    await runTwice("accept-ownership --account 2");
    expect(await onBoth((bridge) => bridge.owner())).to.deep.equal([owner, address]);
  });

  it("announce a successor, and call that off", async () => {
    const { guardian, treasury, attesters } = (await json("status")).ethereum;
    const setup = {
      localChain: 0,
      defaultChain: 128,
      lastRouteId: 3,
      owner,
      guardian,
      treasury,
      attesters,
      threshold: 1,
    };
    const { target } = await project.deploy("ethereum", "BridgeLock", setup);
    expect(await error(`announce-successor ${target}`)).to.contain("--chain: missing");
    await runTwice(`announce-successor ${target} --chain ethereum`);
    expect(await ethereum.successor()).to.equal(target);
    await runTwice("announce-successor none --chain ethereum");
    expect(await ethereum.successor()).to.equal(ZeroAddress);
  });

  it("withdraw spare reserve and a stray token, and no more than that", async () => {
    const { address } = stranger("surplus");
    const withdraw = `withdraw-surplus --recipient ${address}`;
    await json(`${withdraw} --chain goliath --token XCN --amount 1,5`);
    expect(await project.providers.goliath.getBalance(address)).to.equal(parseEther("1.5"));
    expect(await error(`${withdraw} --chain ethereum --token USDC --amount 1`)).to.contain(
      "surplus on ethereum is 0 USDC",
    );

    const stray = await project.deploy("ethereum", "BridgedToken", "Stray", "S", 2, owner);
    await stray.mint(ethereum.target, 500n);
    await json(`${withdraw} --chain ethereum --token ${stray.target} --amount 5`);
    expect(await stray.balanceOf(address)).to.equal(500n);
  });

  it("take back a fee and a limit as status prints them", async () => {
    await json("set-limits --token USDC --rate-limit 100000 --chain goliath");
    const row = /USDC +no +(0\.25%), at least (\S+) .* (\S+) USDC per (\S+)/.exec((await project.cli("status")).out);
    const [, fee, least, limit, per] = row;
    const route = "--token USDC --chain goliath";
    expect((await json(`set-fees ${route} --fee-bps ${fee} --min-fee ${least}`)).status).to.equal("unchanged");
    expect((await json(`set-limits ${route} --rate-limit ${limit} --per ${per}`)).status).to.equal("unchanged");
  });

  describe("on a live network", () => {
    const [guardian, other] = [stranger("live guardian"), stranger("not the guardian")];
    let env;
    before(async () => ({ env } = await project.asMainnet()));
    beforeEach(async () => {
      await project.fund(guardian);
      await onBoth((bridge) => bridge.setGuardian(guardian.address));
    });

    it("pause with GUARDIAN_PRIVATE_KEY, and name it if there is no key", async () => {
      expect(await error("pause --deployment mainnet", { env })).to.contain("GUARDIAN_PRIVATE_KEY is not set");
      const keys = { GUARDIAN_PRIVATE_KEY: guardian.privateKey, DEPLOYER_PRIVATE_KEY: other.privateKey };
      await json("pause --network goliath", { env: { ...env, ...keys } });
      expect(await onBoth((bridge) => bridge.isInboundPaused())).to.deep.equal([false, true]);
    });

    it("pause with DEPLOYER_PRIVATE_KEY if the other key has lost its role", async () => {
      const keys = { GUARDIAN_PRIVATE_KEY: other.privateKey, DEPLOYER_PRIVATE_KEY: guardian.privateKey };
      expect((await json("pause --deployment mainnet", { env: { ...env, ...keys } })).status).to.equal("sent");
    });

    it("give no role to a development key", async () => {
      for (const command of ["set-guardian", "set-treasury", "transfer-ownership"]) {
        const line = `${command} ${project.accounts[1].address} --deployment mainnet --safe`;
        expect(await error(line, { env })).to.contain("a development key");
      }
    });
  });

  describe("with an owner that is a contract", () => {
    let safe;
    beforeEach(async () => {
      safe = await project.deploy("goliath", "QuirkyWallet");
      await goliath.transferOwnership(safe.target);
      await safe.execute(goliath.target, goliath.interface.encodeFunctionData("acceptOwnership"));
    });
    const guardianPauses = () => goliath.connect(project.signer("goliath", project.keys.guardian)).pause(true, true);
    const fileFor = async (task, args = {}) => (await project.json(task, { chain: "goliath", ...args })).safeFiles[0];
    const filesIn = (...folder) => readdirSync(join(project.root, ".devnet", ...folder));
    async function execute(file) {
      for (const { to, data } of readJson(file).transactions) await safe.execute(to, data);
    }

    it("move a Safe file away once it is executed, though a second pause has undone it, and list the others", async () => {
      await guardianPauses();
      const [unpause, limit] = [
        await fileFor("bridge:unpause"),
        await fileFor("bridge:set-limits", { token: "ETH", rateLimit: "1" }),
      ];
      await execute(unpause);
      await guardianPauses();

      const { safeFiles } = (await project.json("bridge:status")).goliath;
      expect(filesIn()).not.to.include(basename(unpause));
      expect(filesIn("executed")).to.include(basename(unpause));
      expect(safeFiles).to.deep.equal([limit]);
      // The same call, written again, has not been executed.
      expect(await fileFor("bridge:unpause")).to.equal(unpause);
      expect(filesIn()).to.include.members([basename(unpause), basename(limit)]);
    });

    it("do the same for a file of the first release, which names no block, whenever they make a change", async () => {
      const file = await fileFor("bridge:set-fees", { token: "ETH", feeBps: "1" });
      const { meta, ...batch } = readJson(file);
      const { timestamp } = await project.providers.goliath.getBlock("latest");
      writeFileSync(
        file,
        JSON.stringify({ ...batch, createdAt: timestamp * 1000, meta: { ...meta, createdAtBlock: undefined } }),
      );
      await execute(file);
      await fileFor("bridge:set-fees", { token: "ETH", feeBps: "1" });
      expect(filesIn()).not.to.include(basename(file));
    });
  });
});
