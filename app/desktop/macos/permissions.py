"""The permissions without which macOS drops keys, or hands over silence, and says nothing."""

from engine.errors import DemivoxError

_SETTINGS = "System Settings > Privacy & Security"
_WHO = "switch on demivox (or the terminal that started it)"
_RESTRICTED, _DENIED = 1, 2


def require_accessibility(ask: bool = False) -> None:
    """With `ask`, the system shows its own dialog."""
    import HIServices

    if not HIServices.AXIsProcessTrustedWithOptions({"AXTrustedCheckOptionPrompt": ask}):
        raise DemivoxError(f"macOS does not let demivox press keys. In {_SETTINGS} > Accessibility, {_WHO}.")


def require_input_monitoring() -> None:
    import Quartz

    if not Quartz.CGPreflightListenEventAccess() and not Quartz.CGRequestListenEventAccess():
        raise DemivoxError(f"macOS does not let demivox see the hotkey. In {_SETTINGS} > Input Monitoring, {_WHO}.")


def require_screen_recording(ask: bool = False) -> None:
    import Quartz

    if not Quartz.CGPreflightScreenCaptureAccess() and not (ask and Quartz.CGRequestScreenCaptureAccess()):
        raise DemivoxError(f"To click any words that you see, open {_SETTINGS} > Screen Recording, and {_WHO}.")


def require_microphone() -> None:
    """A user who has not been asked yet passes: opening the microphone asks."""
    import objc

    objc.loadBundle("AVFoundation", {}, "/System/Library/Frameworks/AVFoundation.framework", scan_classes=False)
    if objc.lookUpClass("AVCaptureDevice").authorizationStatusForMediaType_("soun") in (_RESTRICTED, _DENIED):
        raise DemivoxError(f"macOS does not let demivox use the microphone. In {_SETTINGS} > Microphone, {_WHO}.")
