import { expect } from "chai";

import { expectMarked, findingsIn } from "./project";

const SHOP = `contract Shop {
  struct Terms { uint256 bond; uint256 bonus; }
  uint256 public price; uint256 reward; uint256[] tiers; Terms terms;
  constructor(uint256 price_, uint256 reward_) { price = price_; reward = reward_; }
  function initialize(uint256 reward_, uint256 price_) external { price = price_; reward = reward_; }
  function setPrice(uint256 price_) external { price = price_; }
  function setReward(uint256 reward_) external { reward = reward_; }
  function setTiers(uint256[] calldata tiers_) external { tiers = tiers_; }
  function setTerms(Terms calldata terms_) external { terms = terms_; }
  function refund(uint256 amount) external { payable(msg.sender).transfer(amount); }
  function buy(uint256 tier) external payable {
    require(msg.value >= price && msg.value >= tiers[tier] && msg.value >= terms.bond);
    token.transfer(msg.sender, reward + terms.bonus);
  }
  Token token;
}
interface Token { function transfer(address to, uint256 amount) external; }`;

const withShop = (script: string, name = "scripts/deploy.ts") =>
  expectMarked({ "contracts/Shop.sol": SHOP, [name]: script });

describe("the lint, on amounts that scripts pass to contracts", () => {
  it("reads ethers, and leaves the token amount beside it alone", () => {
    withShop(`import { ethers, upgrades } from "hardhat";
      const factory = await ethers.getContractFactory("Shop");
      const shop = await factory.deploy(
        ethers.parseEther("0.1"), <- mixed-units
        ethers.parseEther("500"),
      );
      await ethers.deployContract("Shop", [10n ** 17n, 0]); <- mixed-units
      await ethers.deployContract("Shop", [10n ** 7n, ethers.parseEther("500")]);
      await new Shop__factory(signer).deploy(ethers.parseUnits("1", "ether"), 1); <- mixed-units
      await shop.connect(owner).setPrice(ethers.utils.parseEther("2")); <- mixed-units
      await shop.setPrice(ethers.parseUnits("2", 8));
      await shop.setReward(ethers.parseEther("2"));
      await shop["refund(uint256)"](ethers.parseEther("2"), { gasLimit: 90_000 }); <- mixed-units
      shop.interface.encodeFunctionData("initialize", [1, ethers.parseEther("2")]); <- mixed-units
      await upgrades.deployProxy(factory, [ethers.parseEther("500"), 1]);
      await upgrades.deployProxy(factory, [1, ethers.parseEther("3")]); <- mixed-units`);
  });

  it("looks inside arrays and structs", () => {
    withShop(`const shop = await ethers.getContractAt("Shop", address);
      await shop.setTiers([100, parseEther("1")]); <- mixed-units
      await shop.setTerms({ bond: parseEther("1"), bonus: 0 }); <- mixed-units
      await shop.setTerms({ bond: 1, bonus: parseEther("1") });
      await shop.setTerms([parseEther("1"), 0]); <- mixed-units`);
  });

  it("looks inside lists that are built by code", () => {
    withShop(`const shop = await ethers.getContractAt("Shop", address);
      await shop.setTiers(["1", "2"].map((price) => parseEther(price))); <- mixed-units
      await shop.setTiers(["1", "2"].map(ethers.parseEther)); <- mixed-units
      await shop.setTiers(["1", "2"].map((price) => parseUnits(price, 8)));
      await shop.setTiers(Array(3).fill(parseEther("1"))); <- mixed-units
      await shop.setTiers(Array.from({ length: 3 }, () => parseEther("1"))); <- mixed-units
      const tiers = [];
      for (const price of prices) tiers.push(parseEther(price)); <- mixed-units
      await shop.setTiers(tiers);`);
  });

  it("reads an amount from a JSON file that the script imports", () => {
    expectMarked({
      "contracts/Shop.sol": SHOP,
      "scripts/terms.json": `{ "price": "100000000000000000", "reward": "5000000000000000000", "cheap": "10000000" }`,
      "scripts/deploy.ts": `import terms from "./terms.json";
        await ethers.deployContract("Shop", [terms.price, 0]); <- mixed-units
        await ethers.deployContract("Shop", [terms.cheap, terms.reward]);
        await ethers.deployContract("Shop", [require("./terms.json").price, 0]); <- mixed-units`,
    });
  });

  it("reads the default of a Foundry script's setting", () => {
    withShop(
      `import "../contracts/Shop.sol";
      contract Deploy { Vm vm; function run() external {
        vm.startBroadcast();
        new Shop(vm.envOr("PRICE", uint256(1 ether)), 0); <- wei-constant
        new Shop(vm.envOr("PRICE", uint256(1e8)), vm.envOr("REWARD", uint256(1 ether)));
      } }`,
      "script/Deploy.s.sol",
    );
  });

  it("finds dust in hardhat-deploy's options and in Ignition's send", () => {
    withShop(`import { buildModule } from "@nomicfoundation/hardhat-ignition/modules";
      await execute("Shop", { from, value: "1000" }, "buy", 1); <- dust-value
      buildModule("Shop", (m) => {
        m.send("tip", shop, 100n); <- dust-value
        m.send("gift", shop, 10n ** 18n);
        m.send("fee", shop, feeTinyxcn); <- tinyxcn-as-value
      });
      socket.send("tip", shop, 100);`);
  });

  it("takes a log for the event that the test has just named", () => {
    expectMarked({
      "contracts/Pool.sol": `contract Pool {
        event Locked(uint256 amount); <- event-unit
        event Scored(uint256 amount);
        function lock() external payable { emit Locked(msg.value); emit Scored(block.number); }
      }`,
      "test/pool.js": `it("locks", async () => {
        const { logs } = await pool.lock();
        assert.equal(logs[0].event, "Locked");
        assert.equal(logs[0].args.amount, toWei("1")); <- mixed-units
        assert.equal(logs[1].event, "Scored");
        assert.equal(logs[1].args.amount, toWei("1"));
      });`,
    });
  });

  it("reads a log that ethers has decoded", () => {
    expectMarked({
      "contracts/Pool.sol": `contract Pool {
        event Locked(uint256 amount, uint256 until); <- event-unit
        event Scored(uint256 amount);
        function lock() external payable { emit Locked(msg.value, block.number); emit Scored(block.number); }
      }`,
      "test/pool.ts": `const locked = pool.interface.decodeEventLog("Locked", log.data, log.topics);
        expect(locked.amount).to.equal(parseEther("1")); <- mixed-units
        expect(locked.until).to.equal(parseEther("1"));
        expect(pool.interface.decodeEventLog("Scored", log.data).amount).to.equal(parseEther("1"));`,
    });
  });

  it("reads viem", () => {
    withShop(`import { parseEther } from "viem";
      import artifact from "../artifacts/contracts/Shop.sol/Shop.json";
      const shop = await viem.deployContract("Shop", [parseEther("1"), 0n]); <- mixed-units
      await shop.write.setPrice([parseEther("1")]); <- mixed-units
      await shop.write.setReward([parseEther("1")]);
      await wallet.deployContract({ abi: artifact.abi, bytecode, args: [parseEther("1"), 0n] }); <- mixed-units
      await wallet.writeContract({ abi, address, functionName: "refund", args: [parseEther("1")] }); <- mixed-units`);
  });

  it("reads hardhat-deploy and Ignition", () => {
    withShop(`const { deploy, execute } = deployments;
      await deploy("Shop", { from, args: [parseEther("1"), 0] }); <- mixed-units
      await deploy("Shop_2", { contract: "Shop", from, args: [1, parseEther("1")] });
      await deploy("Shop", { from, proxy: { execute: { methodName: "initialize", args: [0, parseEther("1")] } } }); <- mixed-units
      await execute("Shop", { from }, "setPrice", parseEther("1")); <- mixed-units
      export default buildModule("Shop", (m) => {
        const price = m.getParameter("price", 5_000_000_000_000_000n);
        const shop = m.contract("Shop", [price, parseEther("9")]); <- mixed-units
        m.call(shop, "setPrice", [parseEther("1")]); <- mixed-units
        m.call(shop, "setReward", [parseEther("1")]);
      });`);
  });

  it("reads a Foundry script, whose values have 18 decimals and whose arguments do not", () => {
    withShop(
      `import {Shop} from "../contracts/Shop.sol";
      contract Deploy is Script {
        function run() external {
          vm.startBroadcast();
          Shop shop = new Shop(0.1 ether, 0); <- wei-constant
          new Shop(1e7, 500 ether);
          shop.setPrice(2 ether); <- wei-constant
          abi.encodeCall(Shop.initialize, (500 ether, 1));
          abi.encodeWithSelector(Shop.initialize.selector, 1, 3 ether); <- wei-constant
          shop.buy{value: 2 ether}(0);
          shop.buy{value: 2e8}(0); <- dust-value
          shop.buy{value: shop.price()}(0); <- tinyxcn-as-value
          require(msg.sender.balance > 1 ether);
        }
      }`,
      "script/Deploy.s.sol",
    );
  });

  it("says nothing when two contracts with that function disagree, and the script does not say which it calls", () => {
    expectMarked({
      "contracts/Shop.sol": `${SHOP} contract Oracle { uint256 price; function setPrice(uint256 price_) external { price = price_; } }`,
      "scripts/set.js": 'module.exports = (target) => target.setPrice(parseEther("1"));',
    });
  });

  it("reports a constant that is wrong wherever it is used once, with the places that it reaches", () => {
    const findings = findingsIn({
      "contracts/Shop.sol": SHOP,
      "scripts/set.js": `const PRICE = parseEther("1");
        await shop.setPrice(PRICE);
        await shop.refund(PRICE);`,
    });
    expect(findings.map(({ file, line }) => `${file}:${line}`)).to.deep.equal(["scripts/set.js:1"]);
    expect(findings[0].reaches.map(({ file, line }) => `${file}:${line}`)).to.deep.equal([
      "contracts/Shop.sol:10",
      "contracts/Shop.sol:12",
      "scripts/set.js:2",
      "scripts/set.js:3",
    ]);
  });

  it("counts an amount that is passed and then read back as one mistake", () => {
    withShop(`const price = parseEther("1");
      await shop.setPrice(price); <- mixed-units
      expect(await shop.price()).to.equal(price);
      await shop.buy(0, { value: price });`);
  });

  it("finds a transaction's value, or an expected balance, that is under one tinyxcn", () => {
    withShop(`import { ethers } from "hardhat";
      await shop.buy(0, { value: 1 }); <- dust-value
      await shop.buy(0, { value: ethers.parseUnits("9", "gwei") }); <- dust-value
      await signer.sendTransaction({ to, value: ethers.parseEther("0.000000001") }); <- dust-value
      await shop.buy(0, { value: ethers.parseUnits("10", "gwei") });
      await shop.buy(0, { value: 0 });
      expect(await ethers.provider.getBalance(to)).to.equal(100); <- dust-value
      expect(await ethers.provider.getBalance(to)).to.be.above(100);
      await expect(shop.refund(100)).to.changeEtherBalance(owner, 100); <- dust-value
      options.push({ value: 1 });`);
  });

  it("finds what Hardhat's sample project gets wrong", () => {
    const sample = "node_modules/hardhat/sample-projects/javascript";
    const findings = findingsIn({}, { paths: [sample] }).filter(({ severity }) => severity === "error");
    expect(findings.map(({ file, rule }) => `${file.slice(sample.length)} ${rule}`)).to.deep.equal([
      "/ignition/modules/Lock.js dust-value",
      "/test/Lock.js dust-value",
      "/test/Lock.js dust-value",
      "/test/Lock.js mixed-units",
    ]);
  });
});
