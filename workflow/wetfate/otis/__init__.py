"""The decks of USGS OTIS and OTIS-P (Runkel 1998), solved and fitted."""
