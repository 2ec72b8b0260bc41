"""Only the path at which LibreOffice profiles installed by 1.0.0 start the worker."""
