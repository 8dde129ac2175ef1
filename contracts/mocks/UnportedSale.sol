// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

/// @dev An Ethereum contract moved to Goliath unchanged. It is wrong on purpose.
contract UnportedSale {
    uint256 public sold;

    function buy() external payable {
        require(msg.value >= 1 ether, "Costs 1 coin");
        sold += 1;
    }
}
