// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable, Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";

import {IBridge} from "../interfaces/IBridge.sol";
import {IBridgeAdmin} from "../interfaces/IBridgeAdmin.sol";
import {BridgeState} from "./BridgeState.sol";
import {Custody} from "./Custody.sol";

// solhint-disable no-empty-blocks, no-unused-vars

/// @title Who may configure a bridge. `IBridgeAdmin` says what each function does, and `admin/` has the code.
abstract contract Controls is IBridge, IBridgeAdmin, Custody, Ownable2Step, ReentrancyGuardTransient {
    address internal immutable ADMIN_MODULE;
    uint24 internal immutable INHERITED_ROUTE_ID;

    /// @dev Makes a function the owner's, and gives it the body that the admin module has for it.
    modifier administered() {
        _administer();
        _;
    }

    constructor(
        Setup memory setup,
        address adminModule
    ) BridgeState(setup.localChain, setup.defaultChain) Ownable(setup.owner) {
        require(setup.defaultChain != setup.localChain, InvalidChain(setup.defaultChain));
        ADMIN_MODULE = adminModule;
        INHERITED_ROUTE_ID = lastRouteId = setup.lastRouteId;
        (tokenPayoutGas, coinPayoutGas, holdDelay, returnDelay) = (300_000, MIN_XCN_PAYOUT_GAS, 1 days, 7 days);
        _setAttesters(setup.attesters, setup.threshold);
        _setGuardian(setup.guardian);
        _setTreasury(setup.treasury);
        _reserveAddress(address(this));
    }

    /// @notice Pauses the directions given as true, and leaves the others as they are. For the guardian or the owner.
    function pause(bool outbound, bool inbound) external {
        require(msg.sender == guardian || msg.sender == owner(), Unauthorized(msg.sender));
        (isOutboundPaused, isInboundPaused) = (isOutboundPaused || outbound, isInboundPaused || inbound);
        emit PauseSet(isOutboundPaused, isInboundPaused);
    }

    function collectFees(address token) external {
        require(msg.sender == treasury || msg.sender == owner(), Unauthorized(msg.sender));
        _runInModule(abi.encodeCall(IBridgeAdmin.collectFees, (token)));
    }

    function unpause(bool outbound, bool inbound) external administered {}
    function setAttesters(address[] calldata attesters, uint8 newThreshold) external administered {}
    function setGuardian(address newGuardian) external administered {}
    function setTreasury(address newTreasury) external administered {}
    function setPayoutGas(uint24 forToken, uint24 forCoin) external administered {}
    function setDelays(uint32 newHoldDelay, uint32 newReturnDelay) external administered {}

    function setChain(uint8 chain, uint64 chainId, address bridge, bytes32 prefix) external administered {}
    function addRoute(
        uint8 chain,
        address token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    ) external administered {}
    function correctRoute(
        uint8 chain,
        address token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    ) external administered {}
    function acceptRoute(
        uint8 chain,
        address token,
        uint64 firstNonce,
        uint64[] calldata unpaidNonces
    ) external administered {}
    function setRouteOpen(uint8 chain, address token, bool isOutboundOpen, bool isInboundOpen) external administered {}
    function setFees(
        uint8 chain,
        address token,
        uint16 feeBps,
        uint128 minFee,
        uint128 minAmount
    ) external administered {}
    function setRateLimit(uint8 chain, address token, uint128 capacity, uint32 window) external administered {}

    function suspendHolds() external administered {}
    function voidHold(uint8 originChain, uint64 nonce) external administered {}
    function correctNonces(
        uint8 originChain,
        uint64[] calldata toFree,
        uint64[] calldata toRetire,
        Payout[] calldata toRevoke
    ) external administered {}

    function setLockedTokens(LockedTokens[] calldata entries) external administered {}
    function withdrawSurplus(address token, address to, uint256 amount) external administered {}
    function announceSuccessor(address newSuccessor) external administered {}
    function migrate(address token) external administered {}

    /// @notice Always reverts: without an owner, a pause would lock the funds for ever.
    function renounceOwnership() public pure override {
        revert InvalidAddress(address(0));
    }

    function _administer() private onlyOwner {
        _runInModule(msg.data);
    }

    /// @dev The guard also keeps the settings still while a batch is being paid.
    function _runInModule(bytes memory call) private nonReentrant {
        Address.functionDelegateCall(ADMIN_MODULE, call);
    }
}
