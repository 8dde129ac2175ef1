// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

import {BridgeMintAdmin} from "./admin/BridgeMintAdmin.sol";
import {BridgeBase} from "./base/BridgeBase.sol";
import {Controls} from "./base/Controls.sol";
import {MintLedger} from "./base/MintLedger.sol";
import {BridgedToken} from "./BridgedToken.sol";
import {BridgedTokenFactory} from "./BridgedTokenFactory.sol";
import {IBridgeMint, IBridgeMintAdmin} from "./interfaces/IBridgeMint.sol";
import {LeanCall} from "./libraries/LeanCall.sol";
import {TypedData} from "./libraries/TypedData.sol";

/// @title The bridge away from home, which mints bridged tokens and pays the coin from a reserve
/// @dev The default chain is every token's home. Everything arrives from there, and leaves by way of there.
contract BridgeMint is IBridgeMint, IBridgeMintAdmin, BridgeBase, MintLedger {
    uint8 private constant MAX_DECIMALS = 18;

    BridgedTokenFactory private immutable FACTORY = new BridgedTokenFactory();
    uint64 private immutable HOME_CHAIN_ID;

    /// @param homeChainId The EVM chain id of `setup.defaultChain`.
    constructor(
        Setup memory setup,
        uint64 homeChainId
    ) Controls(setup, address(new BridgeMintAdmin(setup.localChain, setup.defaultChain, homeChainId))) {
        HOME_CHAIN_ID = homeChainId;
    }

    /// @notice Starts a withdrawal of the coin whose recipient the sender's signed intent supplies.
    receive() external payable nonReentrantView {
        _sendShort(ZERO_ADDRESS, _coinSent(), ZERO_ADDRESS);
    }

    /// @inheritdoc IBridgeMint
    function burn(
        address token,
        uint256 amount,
        address destinationAddress,
        uint64 destinationChainId
    ) external nonReentrant returns (bytes32 withdrawId) {
        require(destinationChainId == HOME_CHAIN_ID, NotHomeChain(destinationChainId, HOME_CHAIN_ID));
        return _sendShort(token, amount, _checkRecipient(destinationAddress));
    }

    /// @inheritdoc IBridgeMint
    function withdrawNative(address destinationAddress) external payable nonReentrantView returns (bytes32 withdrawId) {
        return _sendShort(ZERO_ADDRESS, _coinSent(), _checkRecipient(destinationAddress));
    }

    /// @inheritdoc IBridgeMint
    function returnForwarded(
        bytes calldata signatureData,
        TransferReturn memory request,
        uint8 senderChain
    ) external nonReentrant {
        _checkAttested(TypedData.hashForwardedReturn(request, senderChain), signatureData);
        _return(request, senderChain);
    }

    /// @inheritdoc IBridgeMint
    function deployToken(bytes calldata signatureData, TokenMetadata calldata metadata) external returns (address) {
        _checkAttested(TypedData.hashMetadata(metadata), signatureData);
        (uint8 chain, address original) = _parseAddress(metadata.token);
        require(chain == defaultChain, InvalidChain(chain));
        require(
            _bridgedTokens[original] == address(0) && !_isRemoteTokenListed[chain][original],
            TokenExists(original)
        );

        uint8 decimals = metadata.decimals < MAX_DECIMALS ? metadata.decimals : MAX_DECIMALS;
        address token = FACTORY.deploy(metadata.name, metadata.symbol, decimals);
        _bridgedTokens[original] = token;
        _reserveAddress(token);
        emit DeployToken(token, metadata.token, metadata.name, metadata.symbol, decimals, metadata.decimals);
        return token;
    }

    // solhint-disable no-empty-blocks, no-unused-vars
    /// @inheritdoc IBridgeMintAdmin
    function addForwardRoute(
        uint8 chain,
        address token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    ) external administered {}
    // solhint-enable no-empty-blocks, no-unused-vars

    /// @inheritdoc IBridgeMint
    function nearToEthToken(string calldata originToken) external view returns (address) {
        return getBridgedToken(originToken);
    }

    /// @inheritdoc IBridgeMint
    function getBridgedToken(string calldata originToken) public view returns (address) {
        (uint8 chain, address original) = _parseAddress(originToken);
        return chain == defaultChain ? _bridgedTokens[original] : address(0);
    }

    /// @inheritdoc IBridgeMint
    function reserve() public view returns (uint256) {
        return Math.saturatingSub(_balance(address(0)), _fees[address(0)]);
    }

    function _logOutbound(
        uint8 chain,
        bytes32 id,
        address token,
        address sender,
        address to,
        uint256 gross
    ) internal override {
        uint64 chainId = chain == defaultChain ? HOME_CHAIN_ID : chains[chain].chainId;
        emit Withdraw(id, token, sender, to, gross, uint64(block.timestamp), uint64(block.chainid), chainId);
    }

    function _bookOutbound(
        Route storage route,
        uint8 chain,
        address token,
        uint256 gross,
        uint256 fee
    ) internal override returns (uint64 nonce) {
        if (chain != defaultChain) {
            Route storage home = routes[defaultChain][token];
            require(home.isOutboundOpen, RouteClosed(defaultChain, token));
            home.locked = _withdrawFrom(home.locked, token, gross, fee);
            return _takeNonce(route);
        }
        uint128 locked;
        (locked, nonce) = (route.locked, route.nextNonce);
        locked = _withdrawFrom(locked, token, gross, fee);
        // See `_takeNonce`.
        unchecked {
            (route.locked, route.nextNonce) = (locked, nonce + 1);
        }
    }

    /// @dev A listed token has code.
    function _take(address token, uint256 gross, uint256 fee) internal override {
        bytes4 selector = BridgedToken.burnFrom.selector;
        if (!LeanCall.attempt(token, gasleft(), selector, uint160(msg.sender), gross, fee)) LowLevelCall.bubbleRevert();
    }

    function _pay(address token, address recipient, uint256 amount) internal override {
        if (token == address(0)) _transfer(token, recipient, amount);
        else BridgedToken(token).mint(recipient, amount);
    }

    /// @dev A mint that fails reverts, and so needs no call around it to undo it. A listed token has code.
    function _payCapped(
        address token,
        uint128 amount,
        address recipient,
        uint256 gasCap
    ) internal override returns (bool) {
        if (token == address(0)) return super._payCapped(token, amount, recipient, gasCap);
        return LeanCall.attempt(token, gasCap, BridgedToken.mint.selector, uint160(recipient), amount, 0);
    }

    function _homeChainId() internal view override returns (uint64) {
        return HOME_CHAIN_ID;
    }

    function _canFund(address token, uint256 amount) internal view override returns (bool) {
        return token != address(0) || amount <= reserve();
    }

    /// @dev Most of the coin never crossed, so only this check keeps it from draining the home chain. What is still
    /// held has reached nobody, and does not count. A bridged token's holds are not minted, so its supply does the same.
    /// @return What is locked afterwards.
    function _withdrawFrom(uint256 locked, address token, uint256 gross, uint256 fee) private returns (uint128) {
        uint256 bridgedIn = locked;
        if (token == address(0)) {
            bridgedIn -= held[token];
            _fees[token] += fee;
        }
        require(gross <= bridgedIn, ExceedsBridgedIn(gross, bridgedIn));
        // The fee is below the gross, which is within `locked`.
        unchecked {
            return uint128(locked - (gross - fee));
        }
    }
}
