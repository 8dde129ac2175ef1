import { expect } from "chai";

import { expectMarked, expectSolidity, findingsIn } from "./project";

describe("xcn:lint, 18-decimal constants in Solidity", () => {
  it("knows every way of writing one", () => {
    const wrong = [
      "1 ether",
      "0.5 ether",
      ".01 ether",
      "20 gwei",
      "1e18",
      "1E18",
      "5e16",
      "2.5e17",
      "1e14",
      "1e18 >> 1",
      "10**18",
      "5 * 10 ** 16",
      "1_000_000_000_000_000_000",
      "50000000000000000 wei",
      "0xDE0B6B3A7640000",
      "uint256(1e18)",
      "(1 ether) / 100",
      "10 ** uint256(DECIMALS)",
      "1e8 * 1e10",
      "100e18",
    ];
    const right = [
      "1e8",
      "0 ether",
      "1 wei",
      "10 ** 8",
      "50_000_000e8",
      "50_000_000 * 1e8",
      "1 ether / 1e10",
      "1e18 / 10 ** 10",
      "100e8",
      "5 * 1e10",
      "type(uint256).max",
      "2 ** 64",
      "10 ** (DECIMALS - 10)",
      "1 ether / 10 ** (DECIMALS - 8)",
    ];
    expectSolidity(`contract C {
      uint8 constant DECIMALS = 18;
      function f() external payable {
        ${wrong.map((amount) => `require(msg.value >= ${amount}); <- wei-constant`).join("\n")}
        ${right.map((amount) => `require(msg.value >= ${amount});`).join("\n")}
      }
    }`);
  });

  it("knows every place where the EVM counts tinyxcn", () => {
    expectSolidity(`import {Address} from "@openzeppelin/contracts/utils/Address.sol";
    import "./Xcn.sol";
    interface IWrapped { function deposit() external payable; function take(uint256 amountTinyxcn) external; }
    contract Child { constructor() payable {} }
    contract C {
      using Address for address payable;
      function f(address payable to, IWrapped wrapped) external payable {
        if (address(this).balance > 100 ether) return; <- wei-constant
        require(1 ether <= msg.sender.balance); <- wei-constant
        require(to.balance != 1 ether); <- wei-constant
        require(tx.gasprice <= 50 gwei); <- wei-constant
        to.transfer(1 ether); <- wei-constant
        require(payable(msg.sender).send(1 ether)); <- wei-constant
        (bool ok, ) = to.call{gas: 5000, value: 1 ether}(""); <- wei-constant
        wrapped.deposit{value: 1 ether}(); <- wei-constant
        wrapped.take(1 ether); <- wei-constant
        new Child{value: 1 ether}(); <- wei-constant
        to.sendValue(1 ether); <- wei-constant
        Address.sendValue(to, 1 ether); <- wei-constant
        Address.functionCallWithValue(to, "", 1 ether); <- wei-constant
        (ok, ) = to.call{
          value: 1 ether <- wei-constant
        }("");
        Xcn.safeSend(to, 1 ether); <- wei-constant
        SafeTransferLib.safeTransferETH(to, 1 ether); <- wei-constant
        to.call.value(1 ether)(""); <- wei-constant
        uint256 feeTinyxcn = 0.01 ether; <- wei-constant
        uint256 change = msg.value - 0.1 ether; <- wei-constant
        uint256 whole = msg.value / 1 ether; <- wei-constant
        require(msg.value % 1e18 == 0); <- wei-constant
        assembly {
          let amount := 1000000000000000000
          if lt(callvalue(), amount) { revert(0, 0) } <- wei-constant
          ok := call(gas(), to, exp(10, 18), 0, 0, 0, 0) <- wei-constant
        }
      }
    }`);
  });

  it("follows a mint price through constants, state, locals, ternaries and modifiers", () => {
    expectSolidity(`uint256 constant UNIT = 1e18;
    contract Drop {
      uint256 public constant PRICE = 0.08 ether; <- wei-constant
      uint256 private constant PRESALE = UNIT / 20;
      uint256 public immutable royalty;
      uint256 public fee;
      bool public isPresale;
      constructor() { royalty = 5 * 10 ** 15; }
      modifier costs(uint256 price) { require(msg.value >= price); _; }
      modifier paysRoyalty() { require(msg.value >= royalty); _; } <- wei-constant
      function mint(uint256 count) external payable {
        uint256 each = isPresale ? PRESALE : 5e6;
        uint256 total = each * count;
        require(msg.value == total); <- wei-constant
      }
      function mintOne() external payable costs(PRICE) paysRoyalty {}
      function mintCheaply() external payable costs(5e6) {}
      function rename() external payable { require(msg.value >= fee); } <- wei-constant
      function resetFee() external { fee = 1 gwei * 1000; }
      function quote(uint256 count) public pure returns (uint256 cost, uint256 items) { cost = PRICE * count; items = count; }
      function buy(uint256 count) external payable {
        (uint256 cost, uint256 items) = quote(count);
        require(msg.value >= items);
        require(msg.value >= cost);
      }
    }`);
  });

  it("follows a Dutch auction, a marketplace and a bonding curve in an ERC-721", () => {
    expectSolidity(`import "@openzeppelin/contracts/token/ERC721/ERC721.sol";
    contract Gallery is ERC721("Gallery", "ART") {
      struct Listing { address seller; uint96 price; }
      uint256 constant START = 1 ether;
      uint256 constant END = 0.1 ether;
      uint256 constant DROP = (START - END) / 10;
      uint256 opensAt;
      mapping(uint256 => Listing) listings;
      event Sold(uint256 indexed tokenId, uint256 price); <- event-unit
      function current() public view returns (uint256) {
        if (block.timestamp > opensAt + 1 days) return END;
        return START - ((block.timestamp - opensAt) / 20 minutes) * DROP;
      }
      function charge(uint256 price) private { if (msg.value > price) payable(msg.sender).transfer(msg.value - price); }
      function bid(uint256 id) external payable { charge(current()); _safeMint(msg.sender, id); } <- wei-constant
      function list(uint256 id, uint96 price) external {
        require(price >= 0.001 ether); <- wei-constant
        listings[id] = Listing(msg.sender, price);
      }
      function buy(uint256 id) external payable {
        Listing memory listing = listings[id];
        require(msg.value == listing.price);
        emit Sold(id, listing.price);
      }
      function buyShare(uint256 supply) external payable {
        require(msg.value >= (supply * supply * 1 ether) / 16000); <- wei-constant
      }
    }`);
  });

  it("follows native value through totals, mappings and parameters", () => {
    expectSolidity(`contract Crowdfund {
      uint256 constant GOAL = 100 ether;
      uint256 raised;
      uint256 minimum;
      mapping(address => uint256) pledged;
      function pledge() external payable { require(msg.value >= minimum); raised += msg.value; pledged[msg.sender] += msg.value; }
      function isFunded() external view returns (bool) { return raised >= GOAL; } <- wei-constant
      function isWhale(address who) external view returns (bool) { return pledged[who] > 10 ether; } <- wei-constant
      function setMinimum(uint256 value) external {
        require(value <= 1 ether); <- wei-constant
        minimum = value;
      }
      function withdraw(uint256 amount) external {
        require(amount <= 0.1 ether); <- wei-constant
        payable(msg.sender).transfer(amount);
      }
      function tip(uint256 feeBps) external payable {
        uint256 fee = (msg.value * feeBps) / 10_000;
        require(fee >= 0.001 ether); <- wei-constant
      }
    }`);
  });

  it("follows structs, arrays and storage pointers, field by field", () => {
    expectSolidity(`contract Tickets {
      struct Tier { uint256 price; uint256 reward; }
      struct Layout { uint256 deposit; }
      Tier[] tiers;
      Tier vip;
      Tier standard = Tier(5e8, 100e18);
      mapping(uint256 => Tier) byId;
      uint256[2] steps = [1 ether, 2 ether];
      constructor() {
        tiers.push(Tier({reward: 1, price: 1 ether}));
        vip.price = 3 ether;
        Tier storage tier = byId[block.number];
        tier.price = 2 ether;
        layout().deposit = 1 ether;
      }
      function layout() private pure returns (Layout storage $) { assembly { $.slot := 7 } }
      function buy(uint256 id) external payable {
        require(msg.value == tiers[id].price); <- wei-constant
        require(msg.value == tiers[id].reward);
        require(msg.value == standard.price);
        Tier memory chosen = vip;
        require(msg.value == chosen.price); <- wei-constant
        require(msg.value == byId[id].price); <- wei-constant
        require(msg.value == steps[id]); <- wei-constant
        Layout storage $ = layout();
        require(msg.value == $.deposit); <- wei-constant
      }
    }`);
  });

  it("follows imports, inheritance, overrides, factories and other contracts' getters", () => {
    expectMarked({
      "contracts/Constants.sol": `uint256 constant STAKE = 32 ether;
        library Fees { uint256 internal constant LISTING = 0.025 ether; } <- wei-constant
        contract Settings { uint256 public entry = 1 ether; }`,
      "contracts/Base.sol": `abstract contract Base {
          uint256 internal immutable price;
          uint256 internal bond = 1 ether;
          constructor(uint256 price_) { price = price_; }
          function minimum() internal view virtual returns (uint256) { return 1e8; }
          function buy() external payable { require(msg.value == price); } <- wei-constant
          function join() external payable { require(msg.value >= minimum()); } <- wei-constant
        }
        contract Auction {
          uint256 reserve;
          constructor(uint256 reserve_) { reserve = reserve_; }
          function bid() external payable { require(msg.value > reserve); }
        }`,
      "contracts/Market.sol": `import "./Base.sol";
        import {STAKE as DEPOSIT, Fees, Settings} from "contracts/Constants.sol";
        import * as All from "./Constants.sol";
        contract Market is Base(0.5 ether) {
          Settings settings;
          function minimum() internal view override returns (uint256) { return super.minimum() + 1 ether; }
          function open() external { new Auction(1 ether); } <- wei-constant
          function f() external payable {
            require(msg.value == bond); <- wei-constant
            require(msg.value == DEPOSIT); <- wei-constant
            require(msg.value == Fees.LISTING);
            require(msg.value == All.Fees.LISTING);
            require(msg.value == settings.entry()); <- wei-constant
          }
        }`,
    });
  });

  it("reports a helper's wrong argument at the call, and leaves its other callers alone", () => {
    expectSolidity(`import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
    contract C {
      using SafeMath for uint256;
      function pay(address to, uint256 amount) private { payable(to).transfer(amount); }
      function half(uint256 x) private pure returns (uint256) { return x / 2; }
      function f(address to, uint256 count) external payable {
        pay(to, 1 ether); <- wei-constant
        pay({amount: 1e18, to: to}); <- wei-constant
        pay(to, 1e8);
        require(half(count) < 1e18);
        require(half(msg.value) < 1e18); <- wei-constant
        uint256 capped = Math.min(msg.value, 5 ether); <- wei-constant
        uint256 rest = Math.saturatingSub(msg.value, 1 ether); <- wei-constant
      }
      function g(uint256 count) external payable { require(msg.value >= count.mul(1 ether)); } <- wei-constant
    }`);
  });

  it("finds a price in wei inside token arithmetic", () => {
    expectSolidity(`interface IFeed { function latestRoundData() external view returns (uint80, int256, uint256, uint256, uint80); }
    contract Sale {
      uint256 constant TOKEN_PRICE = 0.001 ether; <- wei-constant
      uint256 constant MINIMUM_USD = 5e18;
      IFeed feed;
      function a() external payable returns (uint256) { return msg.value / TOKEN_PRICE; }
      function b() external payable returns (uint256) { return (msg.value * 1e18) / TOKEN_PRICE; }
      function c(uint256 amount) external payable { require(msg.value >= (amount * TOKEN_PRICE) / 1e18); }
      function inUsd(uint256 amount) private view returns (uint256) {
        (, int256 answer, , , ) = feed.latestRoundData();
        return (uint256(answer * 1e10) * amount) / 1e18;
      }
      function fund() external payable { require(inUsd(msg.value) >= MINIMUM_USD); } <- wei-constant
      function fundScaled() external payable { require(inUsd(msg.value * 1e10) >= MINIMUM_USD); }
    }`);
  });

  it("keeps to each name's scope, and to the order of statements", () => {
    expectSolidity(`contract Token { uint256 constant AMOUNT = 1e18; uint256 limit = 1 ether; }
    contract C {
      uint256 constant AMOUNT = 1e8;
      uint256 limit = 1 ether;
      function a() external payable { require(msg.value == AMOUNT); }
      function b(uint256 limit) external payable { require(msg.value < limit); }
      function c() external payable {
        { uint256 limit = 1e8; require(msg.value < limit); }
        require(msg.value < limit); <- wei-constant
      }
      function d(address payable to, bool isLarge) external {
        uint256 amount = 1 ether;
        amount /= 1e10;
        to.transfer(amount);
        if (isLarge) amount = 1 ether;
        to.transfer(amount); <- wei-constant
        amount = 1e8;
        if (isLarge) { amount = 1 ether; return; }
        to.transfer(amount);
      }
    }`);
  });

  it("leaves token amounts and fixed-point arithmetic alone", () => {
    expectSolidity(`import {ERC20, IERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
    import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
    import "./Xcn.sol";
    interface IPoints { function transfer(uint256 amount) external; }
    contract Pool is ERC20("Pool", "POOL") {
      struct Account { uint256 balance; }
      uint256 constant WAD = 1e18;
      uint256 constant FEE = 0.03 ether;
      uint256 constant MAX_SUPPLY = 1_000_000 ether;
      uint256 rate = 1.05e18;
      uint256 perShare;
      uint256 sold;
      mapping(address => Account) accounts;
      function f(IERC20 token, IPoints points, address payable to, uint256 given, uint256 shares) external payable {
        token.transfer(to, 1e18);
        points.transfer(1e18);
        IUnknown(to).transfer(1e18);
        require(token.balanceOf(to) >= 100 ether && accounts[to].balance > 1 ether);
        _mint(to, 1000 * 10 ** decimals());
        _mint(to, (msg.value * given) / 1e18);
        to.transfer((msg.value * rate) / WAD);
        to.transfer((msg.value * FEE) / 1 ether);
        to.transfer((msg.value * (WAD - given)) / WAD);
        to.transfer(Math.mulDiv(msg.value, rate, 1e18));
        to.transfer(msg.value.mulWad(rate));
        to.transfer((shares * WAD) / rate);
        perShare += (msg.value * 1e18) / totalSupply();
        to.transfer((balanceOf(to) * perShare) / 1e18);
        require((msg.value * 1e18) / address(this).balance <= 0.5e18);
        require(msg.value * 1e18 >= address(this).balance * given);
        sold += msg.value * given;
        require(sold <= MAX_SUPPLY && totalSupply() + msg.value * 1000 <= MAX_SUPPLY);
        require(msg.value * 1e10 >= 1 ether && Xcn.toRpc(msg.value) >= 1 ether);
        to.transfer(Xcn.toTinyxcnDown(1 ether) + Xcn.ONE_XCN);
      }
    }`);
  });

  it("leaves alone code that serves tokens or other chains too", () => {
    expectSolidity(`interface IERC20 { function transfer(address to, uint256 amount) external returns (bool); }
    contract Treasury {
      address constant NATIVE = address(0);
      address constant DAI = 0x6B175474E89094C44Da98b954EedeAC495271d0F;
      mapping(address => uint256) minimum;
      mapping(address => uint256) held;
      constructor() { minimum[NATIVE] = 1e8; minimum[DAI] = 100e18; }
      function pay(address token, address to, uint256 amount) private {
        if (token == NATIVE) payable(to).transfer(amount);
        else IERC20(token).transfer(to, amount);
      }
      function coin() private view returns (uint256) {
        if (block.chainid == 327 || block.chainid == 8901) return 1e8;
        return 1 ether;
      }
      function deposit(address token, uint256 amount) external payable {
        if (token == NATIVE) held[NATIVE] += msg.value;
        else held[token] += amount;
        require(held[token] <= 1000e18);
        uint256 got = token == NATIVE ? msg.value : IERC20(token).balanceOf(address(this));
        require(got >= (token == NATIVE ? 1e8 : 100e18));
        require(held[address(0)] <= 1000e18); <- wei-constant
      }
      function f(address to) external payable {
        pay(DAI, to, 100e18);
        require(msg.value >= minimum[NATIVE] && msg.value >= coin());
        require(msg.value >= (block.chainid == 1 ? 1 ether : 1e8));
        require(msg.value >= (isGoliath ? 1e8 : 1 ether));
        require(msg.value >= (block.chainid == 1 ? 1e8 : 1 ether)); <- wei-constant
      }
    }`);
  });

  it("follows libraries, free functions, value types, try and loops", () => {
    expectSolidity(`type Amount is uint256;
    library Limits {
      struct Limit { uint256 min; }
      function set(Limit storage self, uint256 min) internal { self.min = min; }
      function check(Limit storage self) internal view { require(msg.value >= self.min); } <- wei-constant
    }
    function atLeast(uint256 amount) view { require(msg.value >= amount); }
    contract C {
      using Limits for Limits.Limit;
      enum Tier { Gold, Basic }
      Limits.Limit limit;
      mapping(Tier => uint256) prices;
      constructor() { limit.set(1 ether); prices[Tier.Gold] = 1 ether; prices[Tier.Basic] = 1e8; }
      function quote() external pure returns (uint256) { return 1 ether; }
      function add(uint256 coin, uint256 tokens) private {}
      function f(Tier tier) external payable {
        limit.check();
        atLeast(1 ether); <- wei-constant
        add(msg.value, 1e18);
        require(msg.value >= Amount.unwrap(Amount.wrap(1 ether))); <- wei-constant
        require(msg.value >= prices[Tier.Basic]);
        require(msg.value >= prices[tier]); <- wei-constant
        try this.quote() returns (uint256 price) { require(msg.value > price); } catch {} <- wei-constant
        uint256 step = 1e8;
        for (uint256 i; i < 3; i++) { require(msg.value > step); step = 1 ether; } <- wei-constant
      }
    }`);
  });

  it("leaves alone a staking pool and a sale that count tokens in 18 decimals", () => {
    expectSolidity(`contract Pool {
      uint256 constant CAP = 1_000_000 * 1e18;
      uint256 rate = 1000;
      uint256 rewardRate = 1e18;
      uint256 exchangeRate = 1 ether;
      uint256 perStake;
      uint256 total;
      mapping(address => uint256) stakes;
      function setRate(uint256 value) external { rate = value; }
      function stake() external payable { perStake += (rewardRate * 1e18) / total; stakes[msg.sender] += msg.value; total += msg.value; }
      function claim() external view { require((stakes[msg.sender] * perStake) / 1e18 >= 1e18); }
      function redeem(uint256 shares) external { payable(msg.sender).transfer((shares * exchangeRate) / 1 ether); }
      function sell(uint256 amount) external { require(amount >= 100e18); payable(msg.sender).transfer(amount / rate); }
      function tip(uint256 feePercent) external payable { payable(msg.sender).transfer((msg.value * feePercent) / 100e18); }
      function buy() external payable {
        uint256 tokens = msg.value * 2;
        require(tokens <= CAP && (msg.value * rate) / 1e18 <= CAP && (msg.value * 2e18) / 1e18 <= CAP);
      }
    }`);
  });

  it("ends on recursion and circular definitions", () => {
    expectMarked({
      "contracts/A.sol": `import "./B.sol";
        contract A is B {
          uint256 constant X = Y; uint256 constant Y = X;
          function f(uint256 n) public returns (uint256) { return n == 0 ? 1 ether : f(n - 1) + X + missing; }
          function g() external payable { require(msg.value > f(3)); } <- wei-constant
        }`,
      "contracts/B.sol": `import "./A.sol"; import "./Missing.sol"; contract B is A, Missing {} <- import-not-found`,
    });
  });

  it("names the literal, its place and its replacement", () => {
    const messages = findingsIn({
      "contracts/C.sol": `contract C {
        uint256 constant MIN = 0.1 ether;
        function f() external payable {
          require(msg.value >= MIN);
          require(msg.value >= 1e18);
          require(msg.value >= 2500 ether);
          require(msg.value >= 0.03 ether);
          require(msg.value >= 1 gwei);
        }
      }`,
    }).map(({ message }) => message);
    expect(messages[0]).to.contain("`0.1 ether` (MIN, line 2)").and.contain("`msg.value >= MIN`");
    expect(messages.map((message) => /Replace it with (.*?)\. /.exec(message)?.[1])).to.deep.equal([
      "`Xcn.ONE_XCN / 10`",
      "`Xcn.ONE_XCN`",
      "`2_500 * Xcn.ONE_XCN`",
      "`3_000_000`",
      "a whole number of tinyxcn (the smallest amount is 1, which is 10 gwei)",
    ]);
  });
});
