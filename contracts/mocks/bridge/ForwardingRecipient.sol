// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";

/// @title A recipient that passes on the coin it receives
/// @notice With a system address such as 0x…02 as its target, paying it halts the whole transaction on Goliath.
contract ForwardingRecipient {
    address payable public target;

    constructor(address payable firstTarget) {
        target = firstTarget;
    }

    receive() external payable {
        Address.sendValue(target, msg.value);
    }

    function setTarget(address payable newTarget) external {
        target = newTarget;
    }
}
