import { expect } from "chai";
import { computeAddress, parseEther, ZeroAddress } from "ethers";

import contracts from "../../fixtures/released/contracts.json";
import { CHAINS } from "../../src/sdk/chains";
import { nonceOf } from "../../src/sdk/nonce";
import { byHand } from "./by-hand";
import { readJson, revertAfterEach, runner, startProject } from "./support";
import { BOB, NEW_ATTESTER, remedies, theftOn, THIEF, usd } from "./theft";

function withSuccessor(project, chain, successor, description) {
  return {
    ...project,
    ...runner(project.root, { deployment: description }),
    ...{ path: description, deployment: readJson(description), bridges: { ...project.bridges, [chain]: successor } },
  };
}

function movesOn(project) {
  const owner = computeAddress(project.keys.owner);
  async function deploySuccessor(chain, changes = {}, homeChainId = 1) {
    const old = project.bridges[chain];
    const setup = {
      ...{
        localChain: CHAINS[chain].kind,
        defaultChain: await old.defaultChain(),
        lastRouteId: await old.lastRouteId(),
      },
      ...{ owner, guardian: await old.guardian(), treasury: await old.treasury() },
      ...{ attesters: [...(await old.getAttesters())], threshold: 1, ...changes },
    };
    return chain === "ethereum"
      ? project.deploy(chain, "BridgeLock", setup)
      : project.deploy(chain, "BridgeMint", setup, homeChainId);
  }
  async function skipDays(chain, days) {
    await project.providers[chain].send("evm_increaseTime", [days * 86_400]);
    await project.providers[chain].send("evm_mine", []);
  }
  /** Runs the whole procedure, and gives the project as it is with the successor. */
  async function migrate(chain, args = {}, setup = {}) {
    const successor = await deploySuccessor(chain, setup);
    const run = () => project.json("bridge:migrate", { address: successor.target, chain, ...args });
    const stages = [];
    async function advance() {
      for (;;) {
        const report = await run();
        stages.push(report.stage);
        for (const file of report.safeFiles) await project.sendSafeFile(file);
        if (report.safeFiles.length === 0) return report;
      }
    }
    expect((await advance()).stage).to.equal("notice");
    await skipDays(chain, 7);
    await project.json("bridge:pause", { chain });
    const { description } = await advance();
    return { moved: withSuccessor(project, chain, successor, description), successor, stages, run };
  }
  return { deploySuccessor, skipDays, migrate };
}

describe("bridge:migrate on three chains", () => {
  let project, hand, theft, moves;
  before(async () => {
    project = await startProject({ with: ["base"] });
    ({ hand } = theft = theftOn(project));
    moves = movesOn(project);
    await hand.cross("ethereum", "USDC", usd(1000));
    await hand.cross("ethereum", "ETH", parseEther("2"));
  });
  after(() => project.close());
  revertAfterEach(() => project);
  const leave = (by, net, to) =>
    by.send("goliath", "USDC", usd(net + 5), { fee: usd(5), net: usd(net), recipient: BOB, to });

  it("moves BridgeLock, which then pays the gaps, the holds and the rest once, and nothing that was paid", async () => {
    const usdc = project.deployment.ethereum.tokens.USDC;
    const [gap, paid] = [await leave(hand, 10, "ethereum"), await hand.deliver(await leave(hand, 20, "ethereum"))];
    await project.bridges.ethereum.setRateLimit(128, usdc, usd(100), 1);
    const held = await hand.deliver(await leave(hand, 160, "ethereum"));
    const [last, first] = [await leave(hand, 40, "ethereum"), await leave(hand, 80, "base")];
    await project.bridges.ethereum.setRateLimit(128, usdc, usd(900), 1);

    const { moved, successor, run } = await moves.migrate("ethereum");
    expect((await successor.getRateLimit(128, usdc)).capacity).to.equal(usd(900));
    await moved.json("bridge:unpause");
    const next = byHand(moved);
    for (const transfer of [gap, paid, held, last]) await next.deliver(transfer);
    await next.deliver(await next.forward(first, "base"));
    expect([await theft.usdcOf("ethereum", BOB), await theft.usdcOf("base", BOB)]).to.deep.equal([usd(230), usd(80)]);

    await moved.json("bridge:pause");
    expect(await run()).to.include({ status: "unchanged", stage: "done" });
    await theftOn(moved).expectBalanced({ predecessors: project.path });
  });

  it("takes a multisig through moving a spoke, with its forward routes", async () => {
    const waiting = await hand.send("ethereum", "USDC", usd(7), { recipient: BOB });
    const { moved, stages } = await moves.migrate("goliath", { safe: true });
    expect(stages).to.deep.equal(["notice", "notice", "hand-over", "take-over", "other-chains", "done"]);
    await moved.json("bridge:unpause");
    const next = byHand(moved);
    await next.deliver(waiting);
    await next.deliver(await next.forward(await leave(next, 30, "base"), "base"));
    expect([await theft.usdcOf("goliath", BOB), await theft.usdcOf("base", BOB)]).to.deep.equal([usd(7), usd(30)]);
    expect((await project.bridges.base.chains(128)).bridge).to.equal(moved.deployment.goliath.bridge);
    await theftOn(moved).expectBalanced();
  });

  it("keeps the ledger of a successor that was unpaused before the other chains were told of it", async () => {
    const args = await stopBefore("other-chains", "ethereum");
    const successor = project.bridges.ethereum.attach(args.address);
    await successor.unpause(true, true);
    await successor.depositNative(BOB, { value: parseEther("1") });
    await project.json("bridge:migrate", args);
    expect(await successor.getLockedTokens(128, ZeroAddress)).to.equal(parseEther("3"));
  });

  /** Takes a migration as far as the Safe files of `stage`, which stay unsent. */
  async function stopBefore(stage, chain) {
    const args = { address: (await moves.deploySuccessor(chain)).target, chain };
    await project.json("bridge:migrate", args);
    await moves.skipDays(chain, 7);
    await project.json("bridge:pause");
    for (let report; (report = await project.json("bridge:migrate", { ...args, safe: true })).stage !== stage;) {
      await project.sendSafeFile(report.safeFiles[0]);
    }
    return args;
  }

  it("lets nothing set figures from a bridge that has handed over, or start to move another", async () => {
    const { address } = await stopBefore("take-over", "goliath");
    const other = { address: (await moves.deploySuccessor("ethereum")).target, chain: "ethereum" };
    for (const [task, args] of [["bridge:recover"], ["bridge:backfill"], ["bridge:audit"], ["bridge:migrate", other]]) {
      expect(await project.error(task, args), task).to.contain(`The bridge on goliath has moved to ${address}`);
    }
  });

  it("moves two chains, one after the other, under notices that overlap", async () => {
    const waiting = await leave(hand, 10, "ethereum");
    const lock = await moves.deploySuccessor("ethereum");
    await project.json("bridge:migrate", { address: lock.target, chain: "ethereum" });
    const { moved, successor } = await moves.migrate("goliath");

    await moves.skipDays("ethereum", 7);
    await moved.json("bridge:pause");
    const { description } = await moved.json("bridge:migrate", { chain: "ethereum", predecessors: project.path });
    expect((await lock.chains(128)).bridge).to.equal(successor.target);
    const both = withSuccessor(moved, "ethereum", lock, description);
    await both.json("bridge:unpause");
    const next = byHand(both);
    for (const transfer of [waiting, await leave(next, 20, "ethereum")]) await next.deliver(transfer);
    expect(await theft.usdcOf("ethereum", BOB)).to.equal(usd(30));
    await theftOn(both).expectBalanced({ predecessors: project.path });
  });

  it("refuses a line of predecessors with a gap, which would hide a payout", async () => {
    const { moved: second, successor } = await moves.migrate("base");
    const { moved: third } = await movesOn(second).migrate("base", { predecessors: project.path });
    await third.json("bridge:pause");
    expect(await third.error("bridge:recover", { predecessors: project.path })).to.contain(
      `handed over to ${successor.target}. Name that one's description in --predecessors`,
    );
    const whole = await theftOn(third).recover({ predecessors: `${project.path},${second.path}` });
    expect(whole.status).to.equal("unchanged");
  });

  it("has the successor's attesters replaced too, if it was deployed with the stolen ones", async () => {
    const real = await hand.send("ethereum", "USDC", usd(20), { recipient: BOB });
    const attesters = [...(await project.bridges.goliath.getAttesters())];
    await hand.deliver({ ...real, recipient: THIEF });
    await theft.stop();
    const { moved } = await moves.migrate("goliath", {}, { attesters });
    expect(await moved.error("bridge:recover", { predecessors: project.path })).to.contain(
      "goliath still has the attesters who signed the forgery",
    );
  });

  it("hands nothing over until the old bridge is paused, and gives a new notice for one that has lapsed", async () => {
    const args = { address: (await moves.deploySuccessor("base")).target, chain: "base" };
    await project.json("bridge:migrate", args);
    await moves.skipDays("base", 7);
    expect(await project.error("bridge:migrate", args)).to.contain("base is not paused both ways");
    await moves.skipDays("base", 14);
    const { stage, calls } = await project.json("bridge:migrate", { chain: "base" });
    expect([stage, calls.map(({ summary }) => summary)]).to.deep.equal([
      "notice",
      [`Announce a move to ${args.address}`],
    ]);
  });
});

describe("The commands for stolen keys on the release's contracts", () => {
  let project, hand, honest, theft, moves;
  before(async () => {
    project = await startProject({ contracts });
    ({ hand, honest } = theft = theftOn(project));
    moves = movesOn(project);
    await hand.cross("ethereum", "USDC", usd(1000));
    await theft.giveUsdc(computeAddress(project.keys.owner), usd(1000));
  });
  after(() => project.close());
  revertAfterEach(() => project);

  it("refuse a successor that version 1 would hand its funds to", async () => {
    const { deploySuccessor } = moves;
    const lock = await project.deploy("goliath", "BridgeLock", [128, 0, 3, BOB, BOB, BOB, [BOB], 1]);
    for (const [{ target: address }, problem] of [
      [{ target: BOB }, "there is no contract"],
      [await project.deploy("goliath", "PlainToken", "A", "A", 6), "it is no bridge of version 2"],
      [lock, "it is a BridgeLock"],
      [await deploySuccessor("goliath", { localChain: 4 }), "it is for the chain kinds 4 and 0, not 128 and 0"],
      [await deploySuccessor("goliath", { lastRouteId: 2 }), "it would reuse route ids"],
      [await deploySuccessor("goliath", {}, 5), "its home is chain 5, not 1"],
      [await deploySuccessor("goliath", { owner: BOB }), `its owner is ${BOB}`],
    ]) {
      expect(await project.error("bridge:migrate", { address, chain: "goliath" })).to.contain(problem);
    }
    expect(await project.error("bridge:suspend-holds")).to.contain("is of version 1, which cannot suspend holds");
  });

  /** Displaces one real deposit with a payout, and another with a hold. */
  async function steal() {
    const deposit = (whole) => hand.send("ethereum", "USDC", usd(whole), { recipient: BOB });
    const [paid, held] = [await deposit(20), await deposit(40)];
    await hand.deliver({ ...paid, amount: usd(7), recipient: THIEF });
    await project.bridges.goliath.setRateLimit(0, held.token, usd(100), 1);
    await hand.deliver({ ...held, amount: usd(9000), recipient: THIEF });
    await theft.stop();
    return { paid, held, report: await theft.recover({ topUp: true }) };
  }

  it("void the forged holds, say what is left, and finish that on a successor", async () => {
    const { paid, held, report } = await steal();
    expect(remedies(report)).to.deep.equal([
      ["none", "goliath", paid.nonce],
      ["void", "goliath", held.nonce],
    ]);
    expect(report.left).to.deep.equal([
      `goliath cannot free nonce ${paid.nonce} from ethereum, so ${BOB} cannot be paid 20 USDC under it`,
    ]);
    expect((await theft.recover()).status).to.equal("unchanged");

    expect(await project.error("bridge:backfill")).to.contain("Its figures are for bridge:recover to set");

    const { moved } = await moves.migrate("goliath");
    const after = theftOn(moved);
    expect(await moved.error("bridge:recover")).to.contain("Name its description in --predecessors");
    expect(remedies(await after.recover({ predecessors: project.path }))).to.deep.equal([
      ["free", "goliath", paid.nonce],
    ]);
    await after.resume();
    for (const transfer of [paid, held]) await byHand(moved, NEW_ATTESTER.privateKey).deliver(transfer);
    expect(await theft.usdcOf("goliath", BOB)).to.equal(usd(60));
    await after.expectBalanced({ predecessors: project.path });
  });

  it("count a transfer as settled once it is paid under a spare route id", async () => {
    const { paid } = await steal();
    await project.bridges.goliath.acceptRoute(0, paid.token, nonceOf(16_777_215, 0), []);
    await theft.resume();
    await honest.deliver({ ...paid, nonce: nonceOf(16_777_215, 0) });
    await theft.stop();
    expect(await theft.recover()).to.include({ ok: true, status: "unchanged" });
  });
});
