// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

import {AlwaysOwned} from "./AlwaysOwned.sol";
import {Xcn} from "./Xcn.sol";

/// @title Accepts XCN, and logs who sent it
/// @notice Receiving writes no storage, so it fits in the 2,300 gas of `transfer` and `send`. A credit from outside the
/// EVM runs no code and is not logged, but the owner can withdraw it like the rest.
contract XcnReceiver is AlwaysOwned {
    event XcnReceived(address indexed sender, uint256 amountTinyxcn);
    event XcnWithdrawn(address indexed to, uint256 amountTinyxcn);

    receive() external payable {
        emit XcnReceived(msg.sender, msg.value);
    }

    fallback() external payable {
        emit XcnReceived(msg.sender, msg.value);
    }

    /// @notice Sends `amountTinyxcn` of the balance to `to`.
    function withdraw(address to, uint256 amountTinyxcn) external onlyOwner {
        emit XcnWithdrawn(to, amountTinyxcn);
        Xcn.safeSend(to, amountTinyxcn);
    }
}
