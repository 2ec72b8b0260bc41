"""Our functions in LibreOffice Calc: Basic wrappers, a bridge script in the profile, and a worker."""

from xl_fatigue.hosts.libreoffice.installation import diagnose, install, uninstall

__all__ = ["diagnose", "install", "uninstall"]
