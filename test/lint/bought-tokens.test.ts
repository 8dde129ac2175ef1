import { expect } from "chai";

import { expectMarked, expectSolidity, findingsIn } from "./project";

const ERC20 = 'import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";';

describe("the lint, on tokens that are given for the coin", () => {
  it("finds a wrapped coin that says 18 decimals, at the decimals", () => {
    expectSolidity(`contract ByConstant {
      uint8 public constant decimals = 18; <- wrapped-decimals
      mapping(address => uint256) public balanceOf;
      receive() external payable { deposit(); }
      function deposit() public payable { balanceOf[msg.sender] += msg.value; }
    }
    contract ByFunction {
      mapping(address => uint256) private _balances;
      function decimals() external pure returns (uint8) { return 18; } <- wrapped-decimals
      function depositTo(address to) external payable { uint256 paid = msg.value; _balances[to] = _balances[to] + paid; }
    }`);
  });

  it("finds one that inherits them, at the contract", () => {
    expectSolidity(`${ERC20}
    contract Wrapped is ERC20("Wrapped", "W") { <- wrapped-decimals
      function deposit() external payable { _mint(msg.sender, msg.value); }
    }`);
  });

  it("finds one that a separate contract mints", () => {
    const findings = findingsIn({
      "contracts/Receipt.sol": `${ERC20}
        contract Receipt is ERC20("Receipt", "R") { function mint(address to, uint256 amount) external { _mint(to, amount); } }
        contract Pool { Receipt receipt; function stake() external payable { receipt.mint(msg.sender, msg.value); } }`,
    });
    expect(findings.map(({ line, rule, reaches }) => [line, rule, reaches?.[0].line])).to.deep.equal([
      [2, "wrapped-decimals", 3],
    ]);
  });

  it("passes one with 8 decimals, one that scales, and a ledger that is no token", () => {
    expectSolidity(`${ERC20}
    contract Eight is ERC20("Wrapped", "W") {
      function decimals() public pure override returns (uint8) { return 8; }
      function deposit() external payable { _mint(msg.sender, msg.value); }
    }
    contract Scaled is ERC20("Wrapped", "W") { function deposit() external payable { _mint(msg.sender, msg.value * 1e10); } }
    contract Escrow { mapping(address => uint256) balances; function put() external payable { balances[msg.sender] += msg.value; } }`);
  });

  it("finds a sale whose rate counts wei, and passes one that converts", () => {
    expectSolidity(`${ERC20}
    contract Sale is ERC20("Sale", "S") {
      uint256 constant PER_COIN = 250;
      function buy() external payable { _mint(msg.sender, msg.value * PER_COIN); } <- token-rate
      function buyRightly() external payable { _mint(msg.sender, msg.value * 1e10 * PER_COIN); }
    }`);
  });

  it("warns of a sale whose rate is set at deployment", () => {
    expectSolidity(`interface Token { function transfer(address to, uint256 amount) external; }
    contract Crowdsale {
      Token token; uint256 rate; uint256 feeRate;
      constructor(uint256 rate_) { rate = rate_; }
      function tokensFor(uint256 paid) private view returns (uint256) { return paid * rate; }
      function buy() external payable { uint256 tokens = tokensFor(msg.value); token.transfer(msg.sender, tokens); } <- given-rate
    }
    contract Ported {
      Token token; uint256 rate;
      function buy() external payable { token.transfer(msg.sender, msg.value * 1e10 * rate); }
    }`);
  });

  it("reports a wrapped coin once, however it moves what it has minted", () => {
    expectSolidity(`${ERC20}
    contract Wrapped is ERC20("Wrapped", "W") { <- wrapped-decimals
      function send(uint256 amount) external payable {
        require(msg.value >= amount);
        _mint(msg.sender, amount);
        _transfer(msg.sender, address(this), amount);
      }
    }`);
  });

  it("finds a vendor that sends a token it knows only by its interface", () => {
    expectMarked({
      "contracts/Vendor.sol": `import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
      contract Vendor {
        IERC20 token;
        uint256 public constant tokensPerEth = 100;
        function buy() external payable {
          uint256 amount = msg.value * tokensPerEth;
          token.transfer(msg.sender, amount); <- token-rate
        }
      }`,
    });
  });

  it("knows a token's balances by its balanceOf, whatever the mapping is called", () => {
    expectSolidity(`contract Staked {
      uint8 public constant decimals = 18; <- wrapped-decimals
      mapping(address => uint256) shares;
      function balanceOf(address holder) external view returns (uint256) { return shares[holder]; }
      function stake() external payable { shares[msg.sender] += msg.value; }
    }
    contract Tipped {
      uint8 public constant decimals = 18;
      mapping(address => uint256) shares;
      mapping(address => uint256) tips;
      function balanceOf(address holder) external view returns (uint256) { return shares[holder]; }
      function tip() external payable { tips[msg.sender] += msg.value; }
    }`);
  });
});
