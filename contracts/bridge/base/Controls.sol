// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ChainKind} from "../libraries/ChainKind.sol";
import {Attesters} from "./Attesters.sol";

/// @title Roles, pauses and the settings that hold for every route
abstract contract Controls is Attesters {
    uint24 private constant MIN_PAYOUT_GAS = 50_000;

    /// @dev What Goliath may charge for creating the recipient's account.
    uint24 private constant MIN_XCN_PAYOUT_GAS = 800_000;

    /// @dev A hold needs the whole allowance, so one near a block's limit could never be made.
    uint24 private constant MAX_PAYOUT_GAS = 5_000_000;

    // solhint-disable-next-line immutable-vars-naming
    uint8 public immutable localChain;

    bool public isInboundPaused;

    /// @notice The gas that a token, and a recipient of the coin, get before the payout is held instead.
    uint24 public tokenPayoutGas = 300_000;
    uint24 public coinPayoutGas = MIN_XCN_PAYOUT_GAS;

    /// @notice The seconds for which a payout over its route's rate limit is held.
    uint32 public holdDelay = 1 days;

    /// @dev The bridges and tokens of every chain.
    mapping(address account => bool) private _isReserved;

    /// @dev One bit for each reserved address, in the slot of the pause. A recipient whose bit is clear needs no
    /// look-up, which saves nearly every outbound transfer a cold read.
    uint248 private _reservedFilter;
    bool public isOutboundPaused;

    /// @notice The seconds before a held or undelivered transfer may be returned.
    uint32 public returnDelay = 7 days;

    /// @notice Set for good by the first migration, after which the pauses cannot be lifted.
    bool public isRetired;

    /// @notice May pause, and nothing else. Zero if there is none.
    address public guardian;

    /// @notice Receives the fees.
    address public treasury;

    constructor(Setup memory setup) {
        localChain = setup.localChain;
        _setGuardian(setup.guardian);
        _setTreasury(setup.treasury);
        _reserveAddress(address(this));
    }

    /// @notice Pauses the directions given as true, and leaves the others as they are.
    function pause(bool outbound, bool inbound) external {
        require(msg.sender == guardian || msg.sender == owner(), Unauthorized(msg.sender));
        _setPause(isOutboundPaused || outbound, isInboundPaused || inbound);
    }

    /// @notice Resumes the directions given as true, and leaves the others as they are.
    function unpause(bool outbound, bool inbound) external onlyOwner {
        require(!isRetired, Retired());
        _setPause(isOutboundPaused && !outbound, isInboundPaused && !inbound);
    }

    function setGuardian(address newGuardian) external onlyOwner {
        _setGuardian(newGuardian);
    }

    function setTreasury(address newTreasury) external onlyOwner {
        _setTreasury(newTreasury);
    }

    function setPayoutGas(uint24 forToken, uint24 forCoin) external onlyOwner {
        uint24 coinMinimum = localChain == ChainKind.GOLIATH ? MIN_XCN_PAYOUT_GAS : MIN_PAYOUT_GAS;
        require(forToken >= MIN_PAYOUT_GAS && forToken <= MAX_PAYOUT_GAS, InvalidPayoutGas(forToken));
        require(forCoin >= coinMinimum && forCoin <= MAX_PAYOUT_GAS, InvalidPayoutGas(forCoin));
        (tokenPayoutGas, coinPayoutGas) = (forToken, forCoin);
        emit PayoutGasSet(forToken, forCoin);
    }

    function setDelays(uint32 newHoldDelay, uint32 newReturnDelay) external onlyOwner {
        (holdDelay, returnDelay) = (newHoldDelay, newReturnDelay);
        emit DelaysSet(newHoldDelay, newReturnDelay);
    }

    /// @notice Whether an address is refused as a recipient: a system address (0 to 750), or a bridge or token of any chain.
    function isReserved(address account) public view returns (bool) {
        return
            ChainKind.isSystemAddress(account) || (_reservedFilter & _filterBit(account) != 0 && _isReserved[account]);
    }

    /// @notice Always reverts: without an owner, a pause would lock the funds for ever.
    function renounceOwnership() public pure override {
        revert InvalidAddress(address(0));
    }

    function _reserveAddress(address account) internal {
        _isReserved[account] = true;
        _reservedFilter |= _filterBit(account);
    }

    function _checkRecipient(address recipient) internal view returns (address) {
        require(!isReserved(recipient), InvalidRecipient(recipient));
        return recipient;
    }

    function _setPause(bool outbound, bool inbound) private {
        (isOutboundPaused, isInboundPaused) = (outbound, inbound);
        emit PauseSet(outbound, inbound);
    }

    function _setGuardian(address newGuardian) private {
        guardian = newGuardian;
        emit GuardianSet(newGuardian);
    }

    function _setTreasury(address newTreasury) private {
        require(newTreasury != address(0) && newTreasury != address(this), InvalidAddress(newTreasury));
        treasury = newTreasury;
        emit TreasurySet(newTreasury);
    }

    function _filterBit(address account) private pure returns (uint248) {
        return uint248(1 << (uint160(account) % 248));
    }
}
