// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

import {Ownable, Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";

/// @title Ownership for a contract whose funds only its owner can move
/// @notice The deployer is the first owner. Ownership moves in two steps and cannot be given up.
abstract contract AlwaysOwned is Ownable2Step {
    /// @notice Without an owner, the contract would go on taking funds that nobody could take out.
    error OwnershipRequired();

    constructor() Ownable(msg.sender) {}

    /// @notice Always reverts.
    function renounceOwnership() public pure override {
        revert OwnershipRequired();
    }
}
