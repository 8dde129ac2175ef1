// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20, IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

import {BridgeLockAdmin} from "./admin/BridgeLockAdmin.sol";
import {BridgeBase} from "./base/BridgeBase.sol";
import {Controls} from "./base/Controls.sol";
import {LockLedger} from "./base/LockLedger.sol";
import {IBridgeLock, IBridgeLockAdmin} from "./interfaces/IBridgeLock.sol";
import {ChainKind} from "./libraries/ChainKind.sol";
import {LeanCall} from "./libraries/LeanCall.sol";
import {Nonce} from "./libraries/Nonce.sol";
import {TokenText} from "./libraries/TokenText.sol";

/// @title The bridge on Ethereum, which holds the original tokens, and forwards transfers between two other chains
contract BridgeLock is IBridgeLock, IBridgeLockAdmin, BridgeBase, LockLedger {
    constructor(
        Setup memory setup
    ) Controls(setup, address(new BridgeLockAdmin(setup.localChain, setup.defaultChain))) {}

    /// @inheritdoc IBridgeLock
    function deposit(
        address token,
        uint256 amount,
        address destinationAddress
    ) external nonReentrant returns (bytes32 depositId) {
        return _sendShort(token, amount, _checkRecipient(destinationAddress));
    }

    /// @inheritdoc IBridgeLock
    function depositNative(address destinationAddress) external payable nonReentrantView returns (bytes32 depositId) {
        return _sendShort(ZERO_ADDRESS, _coinSent(), _checkRecipient(destinationAddress));
    }

    /// @inheritdoc IBridgeLock
    function logMetadata(address tokenAddress) external {
        if (tokenAddress == address(0)) {
            emit LogMetadata(tokenAddress, "Ether", "ETH", ChainKind.COIN_DECIMALS);
            return;
        }
        emit LogMetadata(
            tokenAddress,
            TokenText.read(tokenAddress, IERC20Metadata.name.selector),
            TokenText.read(tokenAddress, IERC20Metadata.symbol.selector),
            IERC20Metadata(tokenAddress).decimals()
        );
    }

    // solhint-disable no-empty-blocks, no-unused-vars
    /// @inheritdoc IBridgeLockAdmin
    function acceptForwardRoute(
        uint8 chain,
        address token,
        uint64 firstNonce,
        uint64[] calldata unpaidNonces,
        uint8 destinationChain
    ) external administered {}
    // solhint-enable no-empty-blocks, no-unused-vars

    /// @inheritdoc IBridgeLock
    function forwardRoutes(uint8 chain, uint24 routeId) public view returns (bool isForwarded, uint8 destinationChain) {
        AcceptedRoute storage accepted = _acceptedRoutes[chain][routeId];
        return (accepted.isForwarded, accepted.destinationChain);
    }

    function _logOutbound(
        uint8,
        bytes32 id,
        address token,
        address sender,
        address to,
        uint256 gross
    ) internal override {
        emit Deposit(id, token, sender, to, gross, uint64(block.timestamp), uint64(block.chainid));
    }

    function _bookOutbound(
        Route storage route,
        uint8,
        address token,
        uint256 gross,
        uint256 fee
    ) internal override returns (uint64 nonce) {
        if (fee != 0) _fees[token] += fee;
        uint256 locked;
        (locked, nonce) = (route.locked, route.nextNonce);
        // The fee is below the gross, and the sum is checked to fit. For the nonce, see `_takeNonce`.
        unchecked {
            uint256 net = gross - fee;
            if (locked + net > type(uint128).max) revert AmountTooLarge(net, type(uint128).max - locked);
            (route.locked, route.nextNonce) = (uint128(locked + net), nonce + 1);
        }
    }

    function _take(address token, uint256 gross, uint256) internal override {
        uint256 balanceBefore = LeanCall.ownBalance(token);
        SafeERC20.safeTransferFrom(IERC20(token), msg.sender, address(this), gross);
        uint256 received = Math.saturatingSub(LeanCall.ownBalance(token), balanceBefore);
        require(received >= gross, ShortDelivery(token, gross, received));
    }

    function _pay(address token, address recipient, uint256 amount) internal override {
        _transfer(token, recipient, amount);
    }

    /// @dev The amount has left its origin's locked figure, and enters its destination's. No funds move.
    function _tryForward(
        Tally memory tally,
        uint64 nonce,
        uint128 amount,
        address recipient
    ) internal override returns (bool) {
        if (Nonce.routeId(nonce) == tally.plainRouteId) return false;
        (bool isForwarded, uint8 destination) = forwardRoutes(tally.chain, Nonce.routeId(nonce));
        if (!isForwarded) return false;
        routes[destination][tally.token].locked += amount;
        emit TransferForwarded(tally.chain, nonce, _passOn(destination, tally.token, amount, recipient), destination);
        return true;
    }

    /// @dev What a deposit to the destination would be refused for, fees and minimums aside: those were the origin's.
    function _checkOnward(
        Tally memory tally,
        uint64 nonce,
        uint256 amount,
        address recipient
    ) internal view override returns (Refusal) {
        (bool isForwarded, uint8 destination) = forwardRoutes(tally.chain, Nonce.routeId(nonce));
        if (!isForwarded) return Refusal.None;
        Route storage onward = routes[destination][tally.token];
        if (isOutboundPaused || !onward.isOutboundOpen) return Refusal.RouteClosed;
        if (amount % _step(onward.dustDecimals) != 0) return Refusal.InvalidAmount;
        if (isReserved(recipient)) return Refusal.InvalidRecipient;
        return onward.locked + amount > type(uint128).max ? Refusal.ExceedsLedger : Refusal.None;
    }

    /// @dev The ledger has already shown that the funds are here.
    function _canFund(address, uint256) internal pure override returns (bool) {
        return true;
    }

    function _checkAmount(uint256 amount) internal pure override {
        require(amount != 0, "BridgeLock: amount must be greater than 0");
    }
}
