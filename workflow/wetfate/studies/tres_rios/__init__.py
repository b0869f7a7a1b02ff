"""Keefe et al. (2004), Water Resources Research 40, W01201."""
