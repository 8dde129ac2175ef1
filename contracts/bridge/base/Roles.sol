// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {BridgeState} from "./BridgeState.sol";

/// @title How a role is filled, alike by the constructor and by the owner
abstract contract Roles is BridgeState {
    /// @dev What Goliath may charge for creating the recipient's account.
    uint24 internal constant MIN_XCN_PAYOUT_GAS = 800_000;

    function _setAttesters(address[] memory attesters, uint8 newThreshold) internal {
        require(
            newThreshold != 0 && newThreshold <= attesters.length,
            IBridge.InvalidThreshold(newThreshold, attesters.length)
        );
        for (uint256 i; i < _attesters.length; ++i) _isAttester[_attesters[i]] = false;
        address previous;
        for (uint256 i; i < attesters.length; ++i) {
            address attester = attesters[i];
            require(attester > previous, IBridge.SignersNotAscending(attester));
            _isAttester[attester] = true;
            previous = attester;
        }
        _attesters = attesters;
        (_firstAttester, threshold) = (attesters[0], newThreshold);
        emit IBridge.AttestersSet(attesters, newThreshold);
    }

    function _setGuardian(address newGuardian) internal {
        guardian = newGuardian;
        emit IBridge.GuardianSet(newGuardian);
    }

    function _setTreasury(address newTreasury) internal {
        require(newTreasury != address(0) && newTreasury != address(this), IBridge.InvalidAddress(newTreasury));
        treasury = newTreasury;
        emit IBridge.TreasurySet(newTreasury);
    }
}
