// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {ChainKind} from "../libraries/ChainKind.sol";
import {Intake} from "../libraries/Intake.sol";
import {Marks} from "../libraries/Marks.sol";
import {Nonce} from "../libraries/Nonce.sol";
import {Controls} from "./Controls.sol";

/// @title What a bridge tells, beyond the getters of `BridgeState`
abstract contract Views is Controls {
    using Marks for Marks.Set;
    using Intake for Intake.State;

    uint16 private constant VERSION = 2;

    /// @inheritdoc IBridge
    function getIdentity() external view returns (Identity memory) {
        return Identity(VERSION, _isLock(), localChain, defaultChain, INHERITED_ROUTE_ID, ADMIN_MODULE, _homeChainId());
    }

    function getAttesters() external view returns (address[] memory) {
        return _attesters;
    }

    function getRouteKeys() external view returns (RouteKey[] memory) {
        return _routeKeys;
    }

    /// @notice Every route's `nextNonce`, in the order of `getRouteKeys`, so that one call shows whether any has moved.
    function getNextNonces() external view returns (uint64[] memory nextNonces) {
        nextNonces = new uint64[](_routeKeys.length);
        for (uint256 i; i < nextNonces.length; ++i) {
            RouteKey storage key = _routeKeys[i];
            nextNonces[i] = routes[key.chain][key.token].nextNonce;
        }
    }

    /// @return token The local token that the other side's route id is accepted for.
    /// @return firstNonce Nonces of this id below it belong to a predecessor. Zero if the id is not accepted.
    function inboundRoutes(uint8 chain, uint24 routeId) external view returns (address token, uint64 firstNonce) {
        AcceptedRoute storage accepted = _acceptedRoutes[chain][routeId];
        return (accepted.token, accepted.firstNonce);
    }

    function getRateLimit(
        uint8 chain,
        address token
    ) external view returns (uint256 capacity, uint256 window, uint256 available) {
        return _intakes[chain][token].read();
    }

    function getLockedTokens(uint8 chain, address token) external view returns (uint128) {
        return routes[chain][token].locked;
    }

    /// @notice The fees that the treasury has yet to collect.
    function fees(address token) external view returns (uint256) {
        return _uncollectedFees(token);
    }

    /// @notice What the contract has beyond its liabilities.
    function surplus(address token) external view returns (uint256) {
        return _surplus(token);
    }

    /// @inheritdoc IBridge
    function isFinalized(uint8 originChain, uint64 nonce) external view returns (bool) {
        uint256 key = Nonce.key(originChain, nonce);
        return _marks.has(key) && !_isReopened[key];
    }

    /// @notice Whether an address is refused as a recipient: a system address (0 to 750), or a bridge or token of any chain.
    function isReserved(address account) public view returns (bool) {
        return
            ChainKind.isSystemAddress(account) || (_reservedFilter & _filterBit(account) != 0 && _isReserved[account]);
    }
}
