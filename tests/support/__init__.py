"""Independent answers and small datasets that several tests share."""
