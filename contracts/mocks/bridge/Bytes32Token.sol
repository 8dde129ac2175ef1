// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title A token from before ERC-20 settled on strings for its name and symbol
contract Bytes32Token {
    bytes32 public name;
    bytes32 public symbol;
    uint8 public decimals = 18;
    mapping(address account => uint256) public balanceOf;
    mapping(address account => mapping(address spender => uint256)) public allowance;

    constructor(bytes32 name_, bytes32 symbol_) {
        (name, symbol) = (name_, symbol_);
    }

    function mint(address to, uint256 amount) external {
        balanceOf[to] += amount;
    }

    function approve(address spender, uint256 amount) external returns (bool) {
        allowance[msg.sender][spender] = amount;
        return true;
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        return transferFrom(msg.sender, to, amount);
    }

    function transferFrom(address from, address to, uint256 amount) public returns (bool) {
        if (from != msg.sender) allowance[from][msg.sender] -= amount;
        balanceOf[from] -= amount;
        balanceOf[to] += amount;
        return true;
    }
}
