import { join } from "node:path";

import { expect } from "chai";
import { parseEther } from "ethers";
import { sql } from "kysely";

import { spawnRelayer } from "../../../scripts/harness/cli-process";
import { Store } from "../../../src/relayer/store/store";
import { usdc, useFaultRig, watchSends } from "../faults/fixture";
import { newAddress, until } from "../rig";
import { describeWithPostgres, faultyLink, throwawayPostgres } from "./databases";
import { CURSOR, intent } from "./records";

describeWithPostgres("relayer: on PostgreSQL", () => {
  let [rig, database, link, recipient] = [];
  useFaultRig((made) => (rig = made));
  beforeEach(async () => {
    database = await throwawayPostgres();
    [link, recipient] = [await faultyLink(database.location), newAddress()];
  });
  afterEach(async () => {
    link.close();
    await database.drop();
  });

  async function postIntent() {
    const signed = await rig.signIntent({ recipientAddress: recipient, amountAtomic: parseEther("7000") });
    expect((await rig.api("/bridge/xcn-withdraw-intent", signed)).status).to.equal(200);
  }

  it("carries a deposit, and a withdrawal by intent", async () => {
    await rig.start({ database: database.location });
    await postIntent();
    const [deposit, payment] = [await rig.lock.deposit(rig.usdc, 5n, recipient), await rig.payXcn(parseEther("7000"))];
    await rig.reaches(deposit, "COMPLETED");
    await rig.reaches(payment, "COMPLETED");

    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    expect(await rig.xcn.balanceOf(recipient)).to.equal(parseEther("6000"));
    expect((await rig.api(`/bridge/history?address=${recipient}`)).body.operations).to.have.length(2);
    await rig.healthy();
  });

  it("sends nothing while the database is down, says so, and then finishes", async () => {
    const sent = watchSends(rig.nodes.goliath);
    await rig.start({ database: link.location });
    await rig.caughtUp();
    link.set("cut");
    const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
    await rig.ethereum.mine(5);
    await rig.complains(/database is not answering/);
    await rig.keepsFailing("leadership");
    expect(sent).to.eql([]);

    link.set("open");
    await rig.reaches(deposit, "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    await rig.healthy();
  });

  it("commits what is written after a transaction has timed out, and nothing of that transaction", async () => {
    const reader = await Store.open(database.location);
    const store = await Store.open(`${link.location}?query_timeout=2000`);
    const timingOut = store.write(async ({ cursors }) => {
      await cursors.save(CURSOR);
      link.set("frozen");
      await cursors.all();
    });
    await expect(timingOut).to.be.rejectedWith(/timeout/);
    link.set("open");
    await store.intents.add(intent("a"));

    const found = [await reader.intents.by("id", "a"), await reader.cursors.get("ethereum")];
    await Promise.all([store.close(), reader.close()]);
    expect(found).to.eql([intent("a"), undefined]);
  });

  it("keeps one leader, and nothing else in any session, while replicas start together and share connections", async () => {
    const replicas = await Promise.all([1, 2, 3].map(() => Store.open(database.location)));
    const read = async (query, db = replicas[0].db) => (await query.execute(db)).rows;
    const leads = ({ leaderLock, cursors }) => Promise.all([leaderLock.hold(), cursors.all()]).then(([held]) => held);
    try {
      const first = await Promise.all(replicas.map(leads));
      expect(first).to.have.members([true, false, false]);
      for (let round = 0; round < 5; round++) expect(await Promise.all(replicas.map(leads))).to.eql(first);

      const holders = sql`select backend_xmin, backend_xid from pg_locks join pg_stat_activity using (pid)
        where locktype = 'advisory' and datname = current_database()`;
      expect(await read(holders), "the leader holds back no vacuum").to.eql([{ backendXmin: null, backendXid: null }]);
      const limit = sql`select current_setting('idle_in_transaction_session_timeout') as idle`;
      expect(await replicas[0].write(({ db }) => read(limit, db))).to.eql([{ idle: "30s" }]);
      expect(await read(limit)).to.eql([{ idle: "0" }]);
    } finally {
      await Promise.all(replicas.map((replica) => replica.close()));
    }
  });

  it("lets a migration take longer than any other statement may", async () => {
    await (await Store.open(database.location)).close();
    await database.run(`alter table kysely_migration rename to migrations;
      create view kysely_migration as select migrations.* from migrations, pg_sleep(1.2)`);
    const store = await Store.open(`${database.location}?query_timeout=1000`);
    await expect(sql`select * from kysely_migration`.execute(store.db).finally(() => store.close())).to.be.rejectedWith(
      /timeout/,
    );
  });

  it("lets the other replica finish the work when the active one is killed", async () => {
    const options = rig.options({
      database: database.location,
      chains: { ethereum: { rpc: [rig.nodes.ethereum.url] } },
    });
    const replicas = ["a", "b"].map((name) => spawnRelayer(join(rig.directory, `${name}.json`), options));
    try {
      await Promise.all(replicas.map(({ url }) => url));
      const leaders = () => replicas.filter(({ output }) => output.some((line) => line.includes('"leading"')));
      const active = await until("a leader", () => leaders()[0]);
      const standby = replicas.find((replica) => replica !== active);
      rig.relayer = { url: await standby.url, stop: () => undefined };

      // The standby serves the API meanwhile, intents included.
      await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, recipient), "COMPLETED");
      await postIntent();
      expect(leaders()).to.eql([active]);

      const sent = watchSends(rig.nodes.ethereum, (_transaction, forward) =>
        sent.length === 1 ? active.kill("SIGKILL").then(() => "hang up") : forward(),
      );
      const burn = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
      expect(await active.exited).to.equal("SIGKILL");
      await rig.reaches(await rig.payXcn(parseEther("7000")), "COMPLETED");
      await rig.reaches(burn, "COMPLETED");

      expect(sent[1].hash).to.equal(sent[0].hash);
      expect(await rig.usdc.balanceOf(recipient)).to.equal(usdc("3990"));
      expect(await rig.xcn.balanceOf(recipient)).to.equal(parseEther("6000"));
    } finally {
      await Promise.all(replicas.map((replica) => replica.kill("SIGKILL")));
    }
  });
});
