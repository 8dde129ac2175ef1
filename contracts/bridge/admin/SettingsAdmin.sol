// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {ChainKind} from "../libraries/ChainKind.sol";
import {AdminModule} from "./AdminModule.sol";

/// @title Roles, and the settings that hold for every route
abstract contract SettingsAdmin is AdminModule {
    uint24 private constant MIN_PAYOUT_GAS = 50_000;

    /// @dev A hold needs the whole allowance, so one near a block's limit could never be made.
    uint24 private constant MAX_PAYOUT_GAS = 5_000_000;

    function unpause(bool outbound, bool inbound) external onlyInBridge {
        require(!isRetired, IBridge.Retired());
        (isOutboundPaused, isInboundPaused) = (isOutboundPaused && !outbound, isInboundPaused && !inbound);
        emit IBridge.PauseSet(isOutboundPaused, isInboundPaused);
    }

    function setAttesters(address[] memory attesters, uint8 newThreshold) external onlyInBridge {
        _setAttesters(attesters, newThreshold);
        if (isInboundPaused) suspendHolds();
    }

    function setGuardian(address newGuardian) external onlyInBridge {
        _setGuardian(newGuardian);
    }

    function setTreasury(address newTreasury) external onlyInBridge {
        _setTreasury(newTreasury);
    }

    function setPayoutGas(uint24 forToken, uint24 forCoin) external onlyInBridge {
        uint24 coinMinimum = localChain == ChainKind.GOLIATH ? MIN_XCN_PAYOUT_GAS : MIN_PAYOUT_GAS;
        require(forToken >= MIN_PAYOUT_GAS && forToken <= MAX_PAYOUT_GAS, IBridge.InvalidPayoutGas(forToken));
        require(forCoin >= coinMinimum && forCoin <= MAX_PAYOUT_GAS, IBridge.InvalidPayoutGas(forCoin));
        (tokenPayoutGas, coinPayoutGas) = (forToken, forCoin);
        emit IBridge.PayoutGasSet(forToken, forCoin);
    }

    function setDelays(uint32 newHoldDelay, uint32 newReturnDelay) external onlyInBridge {
        (holdDelay, returnDelay) = (newHoldDelay, newReturnDelay);
        emit IBridge.DelaysSet(newHoldDelay, newReturnDelay);
    }

    function suspendHolds() public onlyInBridge {
        holdsSuspendedAt = _holdClock();
        emit IBridge.HoldsSuspended(holdsSuspendedAt);
    }
}
