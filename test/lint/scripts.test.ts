import { expect } from "chai";

import { expectMarked, expectScript, findingsIn } from "./project";

const VAULT = `contract Vault {
  uint256 public constant PRICE = 5e6;
  uint256 public shares;
  mapping(address => uint256) public deposits;
  event Deposited(address who, uint256 amountTinyxcn, uint256 shares);
  function deposit(uint256 count) external payable {
    require(msg.value >= PRICE * count);
    deposits[msg.sender] += msg.value;
    shares += 1e18;
    emit Deposited(msg.sender, msg.value, 1e18);
  }
  function totalHeld() external view returns (uint256) { return address(this).balance; }
  function getBalance() external view returns (uint256) { return address(this).balance; }
}`;

describe("xcn:lint, TypeScript and JavaScript", () => {
  it("finds a parseEther result compared with tinyxcn, however it is compared", () => {
    expectScript(`import { parseEther as toWei } from "viem";
      const one = ethers.parseEther("1");
      const heldTinyxcn: bigint = await load();
      if (heldTinyxcn >= one) stop(); <- mixed-units
      if (toWei("1") === (heldTinyxcn as bigint)) stop(); <- mixed-units
      expect(heldTinyxcn).to.equal(one); <- mixed-units
      expect(one * 2n).to.not.be.closeTo(heldTinyxcn, 1n); <- mixed-units
      expect(await vault.totalTinyxcn()).toBe(ethers.parseUnits("1", 18)); <- mixed-units
      expect(heldTinyxcn.toString()).to.eq(one.toString()); <- mixed-units
      assert.strictEqual(receipt.args.amountTinyxcn, parseXcnForRpc("1")); <- mixed-units
      heldTinyxcn.gte(ethers.utils.parseEther("1")); <- mixed-units
      const left = one - rpcAmountToTinyxcn(one); <- mixed-units
      expect(await ethers.provider.getBalance(to)).to.equal(heldTinyxcn); <- mixed-units
      await expect(tx).to.changeEtherBalances([a, b], [-heldTinyxcn, one]); <- mixed-units

      expect(heldTinyxcn).to.be.within(0n, one); <- mixed-units
      expect([1n, heldTinyxcn]).to.deep.equal([1n, one]); <- mixed-units
      heldTinyxcn.should.be.above(one); <- mixed-units
      const { amountTinyxcn: got } = event.args;
      const { parseEther: parse } = ethers;
      got > parse("1"); <- mixed-units
      const isEnough = (amount: Tinyxcn) => amount > one; <- mixed-units
      const feeTinyxcn = one / 100n; <- mixed-units

      console.log("held " + heldTinyxcn + one);
      expect(heldTinyxcn).to.be.above(ethers.parseEther("0"));
      expect(heldTinyxcn * UNRESOLVED).to.equal(one);
      expect(heldTinyxcn).to.equal(100_000_000n);
      expect(heldTinyxcn).to.equal(one / 10n ** 10n);
      expect(heldTinyxcn * 10_000_000_000n).to.equal(one);
      expect(heldTinyxcn * BigInt(1e10)).to.equal(one);
      expect(heldTinyxcn.mul(BigNumber.from(10).pow(10))).to.equal(one);
      expect(heldTinyxcn * RPC_PER_TINYXCN).to.equal(one);
      expect(heldTinyxcn * settings.scale).to.equal(one);
      expect(tinyxcnToRpcAmount(heldTinyxcn)).to.equal(one);
      expect(await token.balanceOf(to)).to.equal(one);
      expect(await ethers.provider.getBalance(to)).to.equal(one);`);
  });

  it("finds tinyxcn used as a transaction's value", () => {
    expectScript(`async function pay(priceTinyxcn: bigint, count: bigint) {
        await vault.deposit({ value: priceTinyxcn }); <- tinyxcn-as-value
        await signer.sendTransaction({ to, value: priceTinyxcn * count + 1n }); <- tinyxcn-as-value
        const value = ethers.parseUnits("1", 8);
        await vault.connect(signer).deposit(1, { value }); <- tinyxcn-as-value
        const options = { value: rpcAmountToTinyxcn(x) }; <- tinyxcn-as-value
        await vault.deposit(options);
        await wallet.writeContract({ address, abi, functionName: "deposit", value }); <- tinyxcn-as-value
        await provider.send("eth_sendTransaction", [{ from, to, value: ethers.toQuantity(value) }]); <- tinyxcn-as-value
        await registry.setName("a", { value }); <- tinyxcn-as-value
        tx.value = (await provider.getBalance(to)) / 10n ** 10n; <- tinyxcn-as-value

        for (const each of pricesTinyxcn) await deposit({ value: each }); <- tinyxcn-as-value
        const ONE_XCN = 10n ** 8n;
        await vault.deposit({ value: 5n * ONE_XCN }); <- tinyxcn-as-value
        const send = (amount) => signer.sendTransaction({ to, value: amount }); <- tinyxcn-as-value
        await send(priceTinyxcn);

        await vault.deposit({ value: tinyxcnToRpcAmount(priceTinyxcn) });
        await vault.deposit({ value: priceTinyxcn * 10n ** 10n });
        await vault.deposit({ value: parseXcnForRpc("1") });
        await vault.deposit({ value: priceTinyxcn * ethers.parseUnits("1", 10) });
        await vault.deposit({ value: priceTinyxcn * scaleFactor() });
        await vault.withdraw(priceTinyxcn);
        rows.push({ value }, { label: "Price", value });
        setState({ value });
        await signer.signTypedData(domain, types, { owner, spender, value, nonce, deadline });
        expect(event.args).to.deep.equal({ from, to, value });
      }`);
  });

  it("finds an amount that is converted or formatted from the wrong unit", () => {
    expectScript(`const balance = await provider.getBalance(to);
      tinyxcnToRpcAmount(balance); <- wrong-conversion
      formatTinyxcn(balance); <- wrong-conversion
      const held = rpcAmountToTinyxcn(balance);
      rpcAmountToTinyxcn(held); <- wrong-conversion
      ethers.formatEther(held); <- wrong-conversion
      formatTinyxcn(held);
      ethers.formatEther(balance);`);
  });

  it("learns from the project's contracts what they give in tinyxcn", () => {
    expectMarked({
      "contracts/Vault.sol": VAULT,
      "test/vault.js": `const one = ethers.parseEther("1");
        it("holds deposits", async function () {
          expect(await vault.totalHeld()).to.equal(one); <- mixed-units
          expect(await vault.getBalance()).to.equal(one); <- mixed-units
          expect(await vault.read.deposits([alice])).to.equal(one); <- mixed-units
          expect(await client.readContract({ abi, functionName: "totalHeld" })).to.equal(one); <- mixed-units
          await expect(tx).to.emit(vault, "Deposited").withArgs(alice, one, 0); <- mixed-units
          const price = await vault.PRICE();
          await vault.deposit(2, { value: price * 2n }); <- tinyxcn-as-value

          expect(await vault.shares()).to.equal(one);
          expect(await other.somethingElse()).to.equal(one);
          await expect(tx).to.emit(vault, "Deposited").withArgs(alice, 100_000_000n, one);
        });`,
    });
  });

  it("does not trust a name that an Ethereum-side contract has too", () => {
    const files = {
      "contracts/Vault.sol": VAULT,
      "contracts/ethereum/Lock.sol":
        "contract Lock { function totalHeld() external view returns (uint256) { return address(this).balance; } }",
      "test/both.js": `expect(await lock.totalHeld()).to.equal(parseEther("1"));
        expect(await vault.deposits(alice)).to.equal(parseEther("1")); <- mixed-units`,
    };
    expectMarked(files, { paths: ["test"], exclude: ["contracts/ethereum"] });
  });

  it("follows scopes, assignments, helpers, fixtures and imports", () => {
    expectMarked({
      "test/amounts.ts": `export const STAKE = ethers.parseEther("32");
        export const eth = (text: string) => ethers.parseEther(text);
        export function twice(amount: bigint) { return amount * 2n; }`,
      "test/legacy.cjs": `module.exports = { FEE: ethers.parseUnits("0.1", 8) };`,
      "test/stake.ts": `import { eth, STAKE, twice } from "./amounts.js";
        import * as amounts from "./amounts";
        const { FEE } = require("./legacy.cjs");
        async function deploy() { const bond = eth("1"); return { bond, count: 3n }; }
        let later;
        before(function () { later = STAKE; this.limit = STAKE; });
        it("stakes", async function () {
          const { bond, count } = await loadFixture(deploy);
          const [held] = await Promise.all([pool.heldTinyxcn(), pool.owner()]);
          expect(held).to.equal(bond); <- mixed-units
          expect(held).to.equal(twice(amounts.STAKE)); <- mixed-units
          expect(held).to.equal(later); <- mixed-units
          expect(held).to.equal(this.limit); <- mixed-units
          await pool.stake({ value: FEE }); <- tinyxcn-as-value

          expect(held).to.equal(count);
          expect(held).to.equal(twice(held));
          { const bond = 100n; expect(held).to.equal(bond); }
          let amount = held;
          amount *= 10n ** 10n;
          await pool.stake({ value: amount });
          amount = held;
          await pool.stake({ value: amount }); <- tinyxcn-as-value
        });`,
    });
  });

  it("reads JSX, decorators and angle-bracket casts, and ends on circular definitions", () => {
    expectMarked({
      "app/Pay.tsx": `export const Pay = ({ priceTinyxcn }: Props) => <button onClick={() => sendTransaction({ to, value: priceTinyxcn })} />; <- tinyxcn-as-value`,
      "app/service.ts": `@Injectable() export class Payer {
          constructor(@Inject() private readonly feeTinyxcn: bigint) {}
          pay() { return this.vault?.deposit({ value: <bigint>this.feeTinyxcn }); } <- tinyxcn-as-value
        }`,
      "app/loop.mjs": `export * from "./loop.mjs"; import { z } from "./loop.mjs";
        var a = b, b = a.c; const f = (x) => f(x) + g()(), g = () => g; if (a > f(b) + z) a = a.next;`,
    });
  });

  it("reads a function that another returns, which has no name", () => {
    expectScript(`const scaledBy = (factor) => (amount) => amount * factor + parseEther("1");`);
  });

  it("ends on helpers that call each other many times over", () => {
    const helpers = Array.from(
      { length: 40 },
      (_, n) => `const f${n + 1} = (x) => (x.a ? f${n}(x) : x.b ? f${n}(x.c) : f${n}(x).d);`,
    );
    expectScript(`const f0 = (x) => x;
      ${helpers.join("\n")}
      f40(other) > f40(heldTinyxcn);
      f2(heldTinyxcn) > parseEther("1"); <- mixed-units`);
  });

  it("names the replacement", () => {
    const [compared, sent] = findingsIn({
      "a.js": `heldTinyxcn > parseEther("1");\nvault.deposit({ value: heldTinyxcn });`,
    });
    expect(compared.message).to.contain('`parseEther("1")` has 18 decimals').and.contain("`rpcAmountToTinyxcn`");
    expect(sent.message).to.contain("`heldTinyxcn` is tinyxcn").and.contain("`tinyxcnToRpcAmount`");
  });
});
