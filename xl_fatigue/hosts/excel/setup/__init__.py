"""The installer, the offline bundle and the doctor."""
