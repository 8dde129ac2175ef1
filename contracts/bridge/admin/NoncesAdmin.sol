// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {Marks} from "../libraries/Marks.sol";
import {Nonce} from "../libraries/Nonce.sol";
import {SettingsAdmin} from "./SettingsAdmin.sol";

/// @title Undoing what stolen keys or a reorg did to the inbound nonces
abstract contract NoncesAdmin is SettingsAdmin {
    using Marks for Marks.Set;

    function voidHold(uint8 originChain, uint64 nonce) external onlyInBridge {
        require(isInboundPaused, IBridge.NotPaused());
        _voidHold(originChain, nonce);
    }

    function correctNonces(
        uint8 originChain,
        uint64[] calldata toFree,
        uint64[] calldata toRetire,
        IBridge.Payout[] calldata toRevoke
    ) external onlyInBridge {
        require(isInboundPaused, IBridge.NotPaused());
        for (uint256 i; i < toFree.length; ++i) _free(originChain, toFree[i]);
        for (uint256 i; i < toRetire.length; ++i) _retire(originChain, toRetire[i]);
        for (uint256 i; i < toRevoke.length; ++i) _revoke(originChain, toRevoke[i]);
    }

    /// @dev Marks a nonce, and says whether it may be used.
    function _setNonce(uint8 chain, uint64 nonce, bool isFree) internal {
        _acceptedRoute(chain, nonce);
        if (_isHeld(chain, nonce)) _voidHold(chain, nonce);
        _marks.add(Nonce.key(chain, nonce));
        _isReopened[Nonce.key(chain, nonce)] = isFree;
    }

    function _free(uint8 chain, uint64 nonce) private {
        _setNonce(chain, nonce, true);
        delete _revoked[Nonce.key(chain, nonce)];
        emit IBridge.NonceFreed(chain, nonce);
    }

    function _retire(uint8 chain, uint64 nonce) private {
        _setNonce(chain, nonce, false);
        emit IBridge.NonceRetired(chain, nonce);
    }

    function _revoke(uint8 chain, IBridge.Payout memory payout) private {
        AcceptedRoute storage accepted = _acceptedRoute(chain, payout.nonce);
        require(accepted.token == payout.token, IBridge.InvalidToken(payout.token));
        uint256 key = Nonce.key(chain, payout.nonce);
        IBridge.Hold storage hold = holds[chain][payout.nonce];
        // A retry looks for no revocation, so a hold of this very payout has to go.
        if (_isHeld(chain, payout.nonce) && hold.amount == payout.amount && hold.recipient == payout.recipient) {
            _voidHold(chain, payout.nonce);
        }
        // A delivery looks for revocations only under a marked nonce. A predecessor's must not be freed by the mark.
        if (!_marks.has(key)) _setNonce(chain, payout.nonce, payout.nonce >= accepted.firstNonce);
        _revoked[key].push(_fingerprint(payout.amount, payout.recipient));
        emit IBridge.PayoutRevoked(chain, payout.nonce, payout.token, payout.amount, payout.recipient);
    }

    function _voidHold(uint8 chain, uint64 nonce) private {
        _undoHold(chain, nonce);
        emit IBridge.HoldVoided(chain, nonce);
    }

    function _acceptedRoute(uint8 chain, uint64 nonce) private view returns (AcceptedRoute storage accepted) {
        accepted = _acceptedRoutes[chain][Nonce.routeId(nonce)];
        require(accepted.firstNonce != 0, IBridge.InvalidRouteId(Nonce.routeId(nonce)));
    }
}
