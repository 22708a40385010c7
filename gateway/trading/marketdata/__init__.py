"""What any logon may ask or subscribe to: books, trades, symbols and trading status. None of it is resent."""
